"""Random histories of the host and an edited tree, against the model in histories.py."""
import os
import unittest
from collections import Counter

import histories

CASES = 5 * int(os.environ.get("PROPERTY_CASES", "12"))


class Histories(unittest.TestCase):
    def test_the_promise_holds_and_the_tree_builds_after_each_step(self):
        counts = sum((histories.play(seed) for seed in range(CASES)), Counter())
        for what in ("merges", "conflicts", "settle", "edits sent", "clone", "move_in_the_tree"):
            self.assertGreater(counts[what], 0, what)
