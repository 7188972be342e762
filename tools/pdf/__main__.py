from tools.pdf import main

main()
