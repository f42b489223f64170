"""The evaluation behind docs/accuracy.md: what methods make of public photos, spoiled in known ways."""
