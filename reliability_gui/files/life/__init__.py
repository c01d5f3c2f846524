"""Life data and repair histories as tables, in the layouts that plants and textbooks use."""
