title: Cointegration by Eigenanalysis
author: The cointeig developers
copyright: "2026"
logo: book/_static/logo.svg

# The one place for the book's address, such as https://github.com/OWNER/cointeig.
# Setting it adds the repository, Binder and Colab buttons.
repository:
  url: ""
  branch: main

only_build_toc_files: true
# Without these, Sphinx reads .venv despite only_build_toc_files.
exclude_patterns: [".*", "**/.*"]

# The site shows the stored outputs; `make test` proves them.
execute:
  execute_notebooks: "off"
  stderr_output: warn

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

html:
  favicon: book/_static/logo.svg

bibtex_bibfiles: [book/references.bib]

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.githubpages
    - sphinx.ext.mathjax
    - sphinx.ext.napoleon
    - sphinx.ext.viewcode
    - sphinx-mathjax-offline
    - sphinx_exercise
    - sphinx_proof
  local_extensions:
    tools.site: .
  recursive_update: true
  config:
    language: en
    html_static_path: [book/_static]
    html_css_files: [book.css, interactive.css]
    html_js_files: [[interactive.js, {defer: defer}], [folding.js, {defer: defer}]]
    html_theme_options:
      # The default doubles the search box and leaves the sidebar button dead.
      navbar_persistent: []
      logo: {text: Cointegration by Eigenanalysis, alt_text: ""}
    bibtex_reference_style: author_year
    bibtex_default_style: plain
    proof_title_format: ": %t"
    nb_merge_streams: true
    nb_code_prompt_show: Show cell {type}
    nb_code_prompt_hide: Hide cell {type}
    # Other libraries' types cannot be linked without going to the network.
    nitpick_ignore_regex: [["py:.*", "(collections|matplotlib|numpy|pandas|typing)\\..*"]]
    napoleon_google_docstring: false
    napoleon_use_param: false
    autodoc_member_order: bysource
    autodoc_typehints: none
    toc_object_entries_show_parents: hide
