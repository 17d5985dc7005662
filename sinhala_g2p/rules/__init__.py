"""The rule language: its syntax, its compiler and its interpreter."""
