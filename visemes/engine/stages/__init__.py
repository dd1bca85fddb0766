"""Single stages of the core, and their tables. The aligner, the recipes and the tests run them on their own."""
