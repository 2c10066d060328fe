"""The parts of a Word document that need a reader of their own: styles, list numbers and equations."""
