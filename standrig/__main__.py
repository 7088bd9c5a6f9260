from standrig.cli.main import main

main()
