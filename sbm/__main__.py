from sbm.cli import main

raise SystemExit(main())
