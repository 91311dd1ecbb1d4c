"""The processes that do slow work, and the tasks that they run."""
