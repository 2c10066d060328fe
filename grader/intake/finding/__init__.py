"""Finding each part's final answer in a worked page. Nothing here sees an expected value."""
