"""Rule interpreters. They know no language, and no file of rules/ or lexicon/."""
