"""The hierarchical models that the configuration names, each as a study of its own."""
