"""Random histories of the host and an edited tree, and random merges, against the models in histories.py and scopes.py."""
import os
import unittest
from collections import Counter

import histories
import scopes

CASES = 5 * int(os.environ.get("PROPERTY_CASES", "12"))


class Histories(unittest.TestCase):
    def test_the_promise_holds_and_the_tree_builds_after_each_step(self):
        counts = sum((histories.play(seed) for seed in range(CASES)), Counter())
        for what in ("merges", "conflicts", "settle", "edits sent", "clone", "moves followed", "moves named",
                     "move_on_the_host", "work_on_two_branches"):
            self.assertGreater(counts[what], 0, what)

    def test_a_clean_merge_runs_each_statement_as_the_two_edits_meant(self):
        counts = sum((scopes.play(seed) for seed in range(2 * CASES)), Counter())
        self.assertGreater(counts["clean"], CASES / 2)
        self.assertGreater(counts["in doubt"], 0)
