"""The routes that the board calls. They keep no visitor's state: each request carries its scene."""
