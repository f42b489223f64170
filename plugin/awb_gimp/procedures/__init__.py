"""What GIMP calls: each procedure's registration, and the function that runs it."""
