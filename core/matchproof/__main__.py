"""``python -m matchproof`` is the ``matchproof`` command."""

from matchproof.cli import main

if __name__ == "__main__":
    main()
