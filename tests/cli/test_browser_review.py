"""The page on which reviewers approve and object."""
import base64
import datetime
import shutil

from browser import GECKODRIVER, Pages
from harness import program
from selenium.webdriver import ActionChains, Keys


class Approving(Pages):
    NAME = "<img src=z onerror=alert(3)> 100%"

    def member(self, number, text="TRACE"):
        return program(f"AM{number:04}     DISPLAY 'A'.\n      D    DISPLAY '{text}'.\n           EXEC SQL COMMIT END-EXEC.\n")

    def night(self, *words, **more):
        self.cobfree("convert", "src", "-o", "out", "--report", "review", "--set=target.exec_blocks=free", *words, **more)
        return self.report()["summary"]["unapproved"]

    def open_review(self, fragment=""):
        self.visit("review/changes.html" + fragment)

    def sign(self, name="First"):
        self.all("#name")[0].clear()
        self.all("#name")[0].send_keys(name, Keys.ENTER)

    def confirm(self, *words):
        for word in words:
            self.assertIn(word, self.texts("#question")[0])
        self.all("#confirm")[0].click()

    def setUp(self):
        super().setUp()
        self.put("src", {f"{folder}/P{n}.cbl": self.member(n) for folder in ("claims", "pay 100%") for n in range(2)})
        self.assertEqual(self.night(), 12)
        self.open_review()

    def test_approve_reload_save_and_see_the_next_night(self):
        self.press("a")
        self.assertEqual(self.texts("#left"), ["12 of 12 left"])  # Nobody has given a name.
        self.all("#name")[0].send_keys(self.NAME, Keys.ENTER)
        self.press("aaz")
        self.assertEqual((self.texts("#left"), self.texts("#title")), (["8 of 12 left"], ["amendment-id"]))
        self.open_review()
        self.assertEqual(self.texts("#left"), ["8 of 12 left"])
        self.press("aa")
        self.assertEqual(self.texts("#left"), ["All 12 approved"])
        self.save()
        self.assertEqual(self.night("--approvals", "saved", "--require-approval"), 0)

        self.put("src", {"claims/P1.cbl": "      * MOVES THE LINES\n" + self.member(1, "OTHER")})
        self.assertEqual(self.night("--approvals", "saved", "--require-approval", status=1), 1)
        self.browser.get((self.dir / "review/index.html").as_uri())
        self.assertEqual(self.texts("#members .path"), ["claims/P1.cbl"])
        self.assertIn(f"{self.NAME} approved 11", self.texts("#review")[0])
        self.all("#members .path a")[0].click()
        self.assertEqual((self.texts("#approval"), self.texts(".about .badge")), (["1 of 3 not approved"], ["approved", "new"]))
        self.open_review()
        self.assertEqual((self.texts("#left"), self.texts("#title")), (["1 of 12 left"], ["debugging"]))
        self.all("#approved")[0].click()
        self.assertIn(f"approved by {self.NAME} on 20", self.texts("#groups")[0])
        self.browser.get((self.dir / "review/sheet.html").as_uri())
        self.assertIn(f"{self.NAME}: 11 approvals", self.texts("#reviewers")[0])
        self.assertEqual(self.all("img"), [])
        pdf = base64.b64decode(self.browser.print_page())
        if not GECKODRIVER:
            self.assertIn(b"/Count 1\n", pdf)
        self.assertIn(f"Source: src. Date of the run: {datetime.date.today()}", self.texts("#run")[0])
        self.assertEqual(self.texts(".signing span"), ["Name", "Date", "Signature"])

    def test_two_reviewers_split_the_work_and_their_files_add_up(self):
        self.open_review("#rule-debugging")
        self.all("#name")[0].send_keys("First", Keys.ENTER)
        self.all("#standing")[0].click()
        self.confirm("4 items in 4 members now")
        self.all("#folder")[0].send_keys("pay", Keys.ENTER)
        self.assertEqual(self.texts("#left"), ["4 of 6 left"])
        self.button("approve the member").click()
        self.confirm("all 2 items of pay 100%/P", "1 change of amendment-id, 1 warning of precompiler")
        self.button("approve this").click()
        self.press("r")
        self.confirm("1 item in 1 member")
        self.assertEqual(self.texts("#left"), ["All 6 approved"])
        self.save()
        self.assertEqual(self.night("--approvals", "saved"), 4)
        self.cobfree("approve", "review", "saved/second.txt", "--by", "Second", "--member", "claims")
        self.assertEqual(self.night("--approvals", "saved", "--require-approval"), 0)

    def test_a_reload_and_back_keep_the_view_and_show_what_is_not_saved(self):
        self.sign()
        self.all("#folder")[0].send_keys("claims/P1.cbl", Keys.ENTER)
        self.browser.refresh()
        self.wait_for_review()
        self.sign()
        self.assertEqual(self.texts(".approve")[0], "Approve (a)")
        self.press("a")
        self.open_review("#kind=rule+amendment-id&unfolded=1")
        self.assertEqual((self.texts("#left"), self.texts("#saved")),
                         (["11 of 12 left"], ["1 decision, not saved as a file yet."]))
        self.press("n")
        entry = self.texts(".group.current")
        self.all(".group.current a")[0].click()
        self.until(lambda: self.all("#diff"))
        self.browser.back()
        self.wait_for_review()
        self.assertEqual(self.texts(".group.current"), entry)
        self.assertNotEqual(entry, self.texts(".group")[:1])
        self.save()
        self.open_review("#in=nowhere")
        self.assertEqual((self.texts("#left"), self.texts("#saved")),
                         (["No member with changes matches"], ["1 decision, saved."]))

    def test_a_double_click_approves_one_entry_and_a_bulk_action_can_be_cancelled(self):
        self.sign()
        self.assertEqual(self.texts(".approve")[0], "Approve all 4 (a)")
        ActionChains(self.browser).double_click(self.all(".approve")[0]).perform()
        self.press("r")
        self.all("#cancel")[0].click()
        self.assertEqual(self.texts("#left"), ["8 of 12 left"])

    def test_another_portfolio_inherits_nothing(self):
        self.open_review("#rule-debugging")
        self.sign()
        self.all("#standing")[0].click()
        self.confirm()
        self.until(lambda: self.texts("#left") == ["8 of 12 left"])
        shutil.copytree(self.dir / "src", self.dir / "other")
        self.cobfree("convert", "other", "--report", "review", "--set=target.exec_blocks=free")
        self.open_review()
        self.assertEqual((self.texts("#left"), self.texts("#saved")), (["12 of 12 left"], [""]))

    def test_two_tabs_save_one_whole_file(self):
        first = self.browser.current_window_handle
        self.sign()
        self.browser.switch_to.new_window("tab")
        self.open_review("#rule-debugging")
        self.sign()
        self.press("a")
        self.open_review()
        self.browser.close()
        self.browser.switch_to.window(first)
        self.press("a")
        self.save()
        self.assertEqual(self.night("--approvals", "saved"), 4)

    def test_undo_leaves_an_earlier_night_alone_and_says_what_it_does(self):
        self.sign()
        self.press("aaz")
        self.assertEqual(self.texts("#said"), ["Took back the decision on 4 items in 4 members."])
        self.open_review()
        self.put("src", {"claims/P1.cbl": self.member(1, "OTHER")})
        self.night()
        self.open_review()
        self.press("z")
        self.assertEqual(self.texts("#left"), ["8 of 12 left"])
        self.assertIn("earlier run", self.texts("#said")[0])

    def test_an_objection_to_one_place_of_an_approved_entry_and_its_withdrawal(self):
        reason = "<img src=r onerror=alert(4)> is wrong"
        self.sign()
        self.press("aaa")
        self.open_review("#kind=rule+debugging&approved=1")
        self.sign()
        self.button("object").click()
        self.all("#reason")[0].send_keys(reason, Keys.ENTER)
        self.assertEqual(self.texts("#left"), ["All 12 decided, 1 with an objection"])
        self.save()
        self.assertEqual(self.night("--approvals", "saved"), 1)
        for page in ("index.html", "sheet.html", "index.html#show=claims/P0.cbl", "changes.html"):
            self.visit("review/" + page)
            self.until(lambda: self.browser.execute_script("return document.body?.innerText.includes(arguments[0])", reason))
            self.assertEqual(self.all("img"), [])
        self.sign("Second")
        self.button("withdraw").click()
        self.assertEqual(self.texts("#said"), ["Only First can withdraw this objection."])
        self.sign()
        self.button("withdraw").click()
        self.save()
        self.assertEqual(self.night("--approvals", "saved"), 0)

    def test_dates_are_local(self):
        self.sign()
        self.browser.execute_script("""
            const Real = Date;
            window.Date = class extends Real {
              constructor() { super(2031, 0, 2, 0, 30); }
              toISOString() { return "2031-01-01T23:30:00.000Z"; }
            };""")
        self.press("a")
        self.save()
        self.assertIn("First\t2031-01-02\n", (self.dir / "saved/page.txt").read_text())
