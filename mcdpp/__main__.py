from mcdpp.cli import main

main()
