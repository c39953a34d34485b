"""The cohort model, decoding, and one reader or writer a format."""
