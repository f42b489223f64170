"""What all windows share, and two small dialogs. Only interactive runs import it: GTK is slow to load."""
