"""The structure agrees with GnuCOBOL on seeded random programs. $PROPERTY_CASES asks for more."""
import os
import random

from harness import Case
from layouts import fixed_form, free_form
from programs import program
from structure import compilers, ours

CASES = int(os.environ.get("PROPERTY_CASES", 120))


class Structure(Case):
    def test_statements_have_the_compilers_lines_and_nesting(self):
        compared, verbs, deepest = 0, set(), 0
        for seed in range(CASES):
            dice = random.Random(seed)
            text = dice.choice([fixed_form, free_form])(dice, program(dice, copies=False))
            self.put(".", {"P.cbl": text})
            truth, found = compilers(self.dir / "P.cbl"), ours(self.dir / "P.cbl")
            # Where the word is not reserved, `COMMIT.` names a paragraph, so it leaves a doubt.
            if truth is None or (found is None and ("COMMIT" in text or "ROLLBACK" in text)):
                continue
            compared += 1
            verbs |= {truth[parent][1] for _, _, parent in truth if parent >= 0}
            deepest += any(parent >= 0 and truth[parent][2] >= 0 for _, _, parent in truth)
            with self.subTest(seed=seed):
                self.assertEqual(found, truth, text)
        self.assertGreater(compared, 0.7 * CASES)
        self.assertGreater(deepest, CASES / 10)
        self.assertLessEqual({"IF", "EVALUATE", "PERFORM", "SUBTRACT"}, verbs)
