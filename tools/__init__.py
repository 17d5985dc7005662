"""These scripts rebuild the shipped models. They are not part of the wheel."""
