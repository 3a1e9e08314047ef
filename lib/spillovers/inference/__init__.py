"""Bootstrap bands, event tests and break tests."""
