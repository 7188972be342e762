format: jb-book
root: book/intro
parts:
  - caption: The method
    numbered: 3
    chapters:
      - file: book/01-cointegration
      - file: book/02-autocovariances
      - file: book/03-w-matrix
      - file: book/04-eigenanalysis
      - file: book/05-distance
      - file: book/06-rank
      - file: book/07-orders
  - caption: Groundwork
    chapters:
      - file: book/unit-roots
      - file: book/classics
  - caption: The theory
    numbered: 3
    chapters:
      - file: book/08-fixed-dimension
      - file: book/09-growing-dimension
      - file: book/10-fractional
  - caption: The evidence
    numbered: 3
    chapters:
      - file: book/11-johansen
      - file: book/12-simulations
      - file: book/13-robustness
      - file: book/14-production
  - caption: Beyond the paper
    numbered: 3
    chapters:
      - file: book/15-failures
      - file: book/16-calibrated
  - caption: In practice
    numbered: 3
    chapters:
      - file: book/17-your-data
  - caption: Using a relation
    numbered: 3
    chapters:
      - file: book/18-error-correction
      - file: book/19-inference
      - file: book/20-forecasts
  - caption: Appendices
    chapters:
      - file: book/glossary
      - file: book/notation
      - file: book/proofs
      - file: book/differences
      - file: book/paper-map
      - file: book/instructors
      - file: book/project
      - file: book/command
      - file: book/files
      - file: book/api
      - file: book/bibliography
