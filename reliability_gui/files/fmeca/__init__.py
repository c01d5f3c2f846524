"""FMEA and FMECA worksheets as files."""
