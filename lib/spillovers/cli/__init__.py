"""The `spillovers` command. Modules here import numerical code late, so that help is quick."""
