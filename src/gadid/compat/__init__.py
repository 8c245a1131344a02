"""Names that only programs written against a release use. Nothing in gadid imports them."""
