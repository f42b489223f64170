"""What any imaging library has: pixel arrays, curves, spaces, profiles, temperature and differences."""
