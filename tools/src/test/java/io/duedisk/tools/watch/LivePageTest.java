package io.duedisk.tools.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.duedisk.client.Deadline;
import io.duedisk.client.DiskClient;
import io.duedisk.tools.support.Child;
import io.duedisk.tools.support.Pair;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogType;

/** The built-in page, in headless Chromium. */
class LivePageTest {
    private ChromeDriver browser;

    @BeforeEach
    void startBrowser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Child.require("chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox"); // Chromium will not start as root otherwise.
        }
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "WARNING"));
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(new File(Child.require("chromedriver")))
                        .build(),
                options);
    }

    @AfterEach
    void quit() {
        if (browser != null) {
            browser.quit();
        }
    }

    @Test
    void followsLoadAndSwapsAndSaysWhatIsGone() throws IOException {
        try (Pair pair = new Pair(Pair.FAST);
                Child load = Child.duedisk("load --read-rate 100 --write-rate 30 --duration 100s --daemon "
                        + pair.daemon().endpoint())) {
            browser.get("http://" + pair.daemon().httpEndpoint() + "/");
            load.awaitOutput("sending");
            expect("comparison", "fd-scan daemon");
            String before = text("comparison");
            await().atMost(Child.PATIENCE)
                    .until(() -> !text("comparison").equals(before)
                            && text("missed-reads").endsWith("%"));

            assertThat(text("time-key")).containsPattern("seek \\d+%");
            assertThat(text("forced")).containsPattern("max-wait: [\\d.]+%. By a flush.*: [\\d.]+%");
            assertThat(text("bandwidth")).endsWith(" MB/s");
            assertThat(text("drive-queue-section")).as("hidden at depth 1").isEmpty();

            pair.command("admin set policy=lookahead buffer-size=33").succeeded();
            expect("policy", "lookahead");
            expect("comparison", "lookahead");
            expect("comparison", "buffer-size=10");
            expect("settings", "33");
            expect("changes", "s ago: lookahead, buffer-size=33");
            assertThat(pathHasColour("0,135,95"))
                    .as("met reads are drawn on the head's path")
                    .isTrue();

            pair.command("admin set policy=mq-deadline queue-depth=4").succeeded();
            expect("comparison", "mq-deadline linux");
            expect("comparison", "queue-depth=4");
            expect("drive-queue-section", "commands in the drive");
            resize(1300);
            assertThat(browser.findElement(By.id("policy")).getSize().height)
                    .as("the longest name fits on one line")
                    .isEqualTo(browser.findElement(By.id("throughput")).getSize().height);

            assertThat(browser.executeScript("return import('./charts.js').then(charts => charts.tickLabel(1.25e6))"))
                    .isEqualTo("1.25M");

            DiskClient named = pair.connect();
            named.setClass("<i>" + "x".repeat(60));
            named.read(0, 4096, Deadline.NONE).join();
            expect("classes", "<i>xxx");

            browser.executeCdpCommand(
                    "Emulation.setEmulatedMedia",
                    Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", "dark"))));
            resize(360);
            await().atMost(Child.PATIENCE)
                    .until(() -> pathHasColour("53,201,154")
                            && (Long) browser.executeScript("return document.documentElement.scrollWidth") <= 360);

            pair.stopEmulator();
            expect("alert", "The emulator is not connected");
            assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
        }
        expect("alert", "The daemon does not answer");
    }

    private void resize(int width) {
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 740, "deviceScaleFactor", 1, "mobile", false));
    }

    private boolean pathHasColour(String rgb) {
        return (Boolean) browser.executeScript("""
                const canvas = document.querySelector('#path canvas');
                const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
                copy.drawImage(canvas, 0, 0);
                return copy.getImageData(0, 0, canvas.width, canvas.height).data.join().includes(arguments[0] + ',255');
                """, rgb);
    }

    private void expect(String id, String part) {
        await().atMost(Child.PATIENCE).untilAsserted(() -> assertThat(text(id)).contains(part));
    }

    private String text(String id) {
        return browser.findElement(By.id(id)).getText();
    }
}
