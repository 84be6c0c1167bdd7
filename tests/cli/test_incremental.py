"""What a report and a cross-check keep from night to night is never stale."""
import random
import re

from harness import BROKEN, Case, as_cards, program

VERSIONS = {
    "A.cbl": [program("           COPY B.\n"), program("AM0001     COPY C.\n"), BROKEN],
    "lib/B.cpy": ["000100     GOBACK.\n", "           COPY C.\n", "      Q refused\n           GOBACK.\n"],
    "lib/C.cpy": ["           EXIT.\n", as_cards("           EXIT.\n"), "       REMARKS.\n           EXIT.\n"],
    "JOB.jcl": ["//A JOB\n", "//B JOB\n"],
}


class Nights(Case):
    def lasting(self, folder):
        """The files of a report, without what they say of the last run."""
        since = rb'"since_last_run": ?(null|\{.*?\})|(?<=\d,")(new|changed)(?=",\[)'
        return {path: re.sub(since, b"", text, flags=re.S) for path, text in self.tree(folder).items()}

    def test_each_night_equals_a_run_from_scratch(self):
        dice = random.Random(1)
        self.put("src", {"KEEP.cbl": program()})
        for night in range(30):
            for path in dice.sample(sorted(VERSIONS), dice.choice([0, 1, 1, 2])):
                self.put("src", {path: dice.choice(VERSIONS[path])})
                if dice.random() < 0.2:
                    (self.dir / "src" / path).unlink()
            if night % 7 == 6:
                dice.choice([self.dir / "review/review.patch", *(self.dir / "review/members").iterdir()]).unlink()
            more = ["--prune", "--compiler", "cobc", "--set", f"target.indent={night // 12}"]
            self.cobfree("convert", "src", "-o", "out", "--report", "review", *more, status=(0, 1))
            self.cobfree("convert", "src", "-o", f"out{night}", "--report", f"review{night}", *more, status=(0, 1))
            self.assertEqual(self.tree("out"), self.tree(f"out{night}"), night)
            self.assertEqual(self.lasting("review"), self.lasting(f"review{night}"), night)

    def test_a_partial_run_in_between_leaves_nothing_stale(self):
        self.put("src", {"A.cbl": VERSIONS["A.cbl"][0], "B.cpy": VERSIONS["lib/B.cpy"][0]})
        self.cobfree("convert", "src", "-o", "out")
        first = self.tree("out")
        self.put("src", {"B.cpy": VERSIONS["lib/B.cpy"][2]})
        self.cobfree("convert", "src", "-o", "out", "--files-from", "-", stdin=b"A.cbl\n")
        self.assertNotEqual(self.tree("out"), first)
        self.put("src", {"B.cpy": VERSIONS["lib/B.cpy"][0]})
        self.cobfree("convert", "src", "-o", "out")
        self.assertEqual(self.tree("out"), first)


class Opinions(Case):
    def asked(self, *words):
        """How many members the compiler was asked about."""
        self.put(".", {"calls": ""})
        self.cobfree("convert", "src", "-o", "out", "--compiler", "./logging", *words)
        return len(set(re.findall(r"m\d+\.cob", (self.dir / "calls").read_text())))

    def put_compiler(self, remark):
        self.put(".", {"logging": f'#!/bin/sh\n# {remark}\necho "$@" >> "{self.dir}/calls"\nexec cobc "$@"\n'})
        (self.dir / "logging").chmod(0o755)

    def setUp(self):
        super().setUp()
        self.put_compiler("one")
        self.put("src", {"A.cbl": program("           COPY B.\n"), "B.cpy": "000100     GOBACK.\n", "C.cbl": program()})

    def test_it_is_asked_again_only_about_what_changed(self):
        self.assertEqual([self.asked(), self.asked()], [3, 0])
        self.put("src", {"B.cpy": "000100     EXIT.\n"})
        self.assertEqual(self.asked(), 2)
        self.put_compiler("two")
        self.assertEqual(self.asked(), 3)
        self.put("system", {"X.cpy": ""})
        library = f"--set=compiler.arguments=[-I{self.dir}/system]"
        self.assertEqual([self.asked(library), self.asked(library)], [3, 0])
        self.put("system", {"X.cpy": "changed"})
        self.assertEqual(self.asked(library), 3)

    def test_a_book_that_is_not_listed_is_shown_in_its_new_form(self):
        text = self.cobfree("convert", "src", "-o", "out", "--compiler", "cobc", "--files-from", "-", stdin=b"A.cbl\n").text
        self.assertIn("agrees on 1 and disagrees on 0", text)

    def test_dual_form_is_shown_both_ways(self):
        self.put(".", {"picky": '#!/bin/sh\ncase "$*" in *-free*) exit 1;; esac\nexec cobc "$@"\n'})
        (self.dir / "picky").chmod(0o755)
        self.cobfree("convert", "src", "-o", "out", "--to", "dual", "--compiler", "cobc")
        text = self.cobfree("convert", "src", "-o", "out", "--to", "dual", "--compiler", "./picky", "--verbose", status=1).text
        self.assertRegex(text, r"as free form \[compiler-disagrees\]")
