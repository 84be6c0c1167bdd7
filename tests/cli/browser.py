"""A headless browser for the report's pages: Chromium, or Firefox if $GECKODRIVER names its driver."""
import os
import shutil
import tempfile
import time
from pathlib import Path

from harness import Case
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.firefox.service import Service as FirefoxService

GECKODRIVER = os.environ.get("GECKODRIVER")


def open_firefox(downloads):
    options = webdriver.FirefoxOptions()
    options.binary_location = shutil.which("firefox-esr")
    options.add_argument("-headless")
    for key, value in (("folderList", 2), ("dir", downloads), ("alwaysOpenPanel", False)):
        options.set_preference("browser.download." + key, value)
    return webdriver.Firefox(service=FirefoxService(GECKODRIVER, log_path=os.devnull), options=options)


def open_chromium(downloads):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                 "disable-component-update", "disable-sync", "disable-dev-shm-usage"):
        options.add_argument("--" + flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
    browser.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": downloads})
    return browser


class Pages(Case):
    @classmethod
    def setUpClass(cls):
        downloads = tempfile.TemporaryDirectory(prefix="cobfree-downloads-")
        cls.addClassCleanup(downloads.cleanup)
        cls.downloads = Path(downloads.name)
        cls.browser = (open_firefox if GECKODRIVER else open_chromium)(downloads.name)
        cls.addClassCleanup(cls.browser.quit)

    def setUp(self):
        super().setUp()
        self.browser.set_window_size(1600, 900)

    def tearDown(self):
        if not GECKODRIVER:
            self.assertEqual(self.browser.get_log("browser"), [])

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        return [element.text for element in self.all(selector)]

    def until(self, condition):
        deadline = time.monotonic() + 30
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.02)

    def wait_for_review(self):
        self.until(lambda: self.all("body.ready"))

    def press(self, keys):
        self.all("body")[0].send_keys(keys)

    def visit(self, page):
        """`page` is a path in the scratch folder, with any `#` part."""
        path, sign, rest = page.partition("#")
        self.browser.get("about:blank")
        self.browser.get((self.dir / path).as_uri() + sign + rest)
        if path.endswith("changes.html"):
            self.wait_for_review()

    def button(self, label):
        """The first that starts so."""
        return self.browser.find_element(By.XPATH, f"//button[starts-with(., '{label}')]")

    def save(self):
        """Has the review page save its file, and moves that into `saved`."""
        self.press("s")
        self.until(lambda: [path for path in self.downloads.glob("*.txt") if path.stat().st_size])
        for path in self.downloads.glob("*.txt"):
            self.assertNotIn(path.name, self.tree("saved"))
            self.put("saved", {path.name: path.read_bytes()})
            path.unlink()

    def is_in_sight(self, selector):
        return self.browser.execute_script("""
            const element = document.querySelector(arguments[0]);
            const box = element.getBoundingClientRect();
            return element.contains(document.elementFromPoint(box.x + 5, box.y + 5));""", selector)
