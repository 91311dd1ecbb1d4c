"""The HTTP side: routes, allowed hosts, open files, and starting and stopping."""
