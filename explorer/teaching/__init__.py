"""What the app teaches with: the glossary, the gallery and the exercises."""
