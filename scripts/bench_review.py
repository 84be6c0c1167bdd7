"""Times the review page in headless Chromium."""
import os
import shutil
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service

# From the key to the frame after it.
PRESS = """
const [key, done] = arguments;
const start = performance.now();
document.dispatchEvent(new KeyboardEvent("keydown", { key }));
document.querySelector("dialog[open] #confirm")?.click();
requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
"""


def slowest_key(page: Path) -> float:
    """The seconds of the slowest of some keys that move, approve and undo."""
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium") or ""
    for flag in ("headless", "disable-gpu", "no-first-run", "disable-background-networking", "disable-component-update",
                 "disable-dev-shm-usage", "window-size=1400,900", *["no-sandbox"] * (os.geteuid() == 0)):
        options.arguments.append("--" + flag)
    browser = webdriver.Chrome(service=Service(shutil.which("chromedriver") or ""), options=options)
    try:
        browser.implicitly_wait(30)
        browser.get(page.as_uri())
        browser.find_element("css selector", "body.ready #name").send_keys("A Reviewer\t")
        return float(max(browser.execute_async_script(PRESS, key) for key in "aznaaanpazzrz")) / 1000
    finally:
        browser.quit()
