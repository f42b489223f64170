"""Behind docs/reference/accuracy.md: what methods make of public photos, spoiled in known ways."""
