"""Two species in the seas that they share: Mantzouni and MacKenzie (2009)."""
