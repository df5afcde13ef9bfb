"""Built-in methods: templates that give a new model its diagram, procedure and budget."""
