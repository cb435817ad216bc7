package io.duedisk.tools.advise;

import static io.duedisk.tools.report.LoadWords.threeDigits;
import static java.util.stream.Collectors.joining;

import io.duedisk.daemon.core.Hints;
import io.duedisk.daemon.policy.PolicyKind;
import io.duedisk.daemon.settings.Settings;
import io.duedisk.platform.text.Numbers;
import io.duedisk.platform.text.Printable;
import io.duedisk.tools.capacity.Capacity;
import io.duedisk.tools.capacity.Capacity.Limit;
import io.duedisk.tools.capacity.Ranking;
import io.duedisk.tools.capacity.ScalableLoad.Source;
import io.duedisk.tools.console.Table;
import io.duedisk.tools.console.Table.Column;
import io.duedisk.tools.report.CapacityPlot;
import io.duedisk.tools.report.HtmlPage;
import io.duedisk.tools.report.LoadWords;
import io.duedisk.tools.report.Page;
import io.duedisk.tools.report.Plot;
import io.duedisk.tools.report.ShellCommands;
import io.duedisk.tools.report.Shortfall;
import io.duedisk.tools.report.TextPage;
import io.duedisk.tools.score.Percentiles;
import io.duedisk.tools.score.ScoreColumns;
import io.duedisk.tools.score.Selection;
import io.duedisk.workload.Variation.By;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The advice as one screen, or as a page.
 *
 * @param drive its name in the kernel, such as {@code sdb}
 */
public record AdviceReport(Advice advice, String drive, ShellCommands commands) {
    public void print(PrintWriter out) {
        Page page = new TextPage(out);
        page.paragraph(conclusion());
        page.table(table());
        addEachClass(page);
        addAdvice(page);
        page.paragraph(new Caveats(advice).all());
    }

    public void write(Path file, List<String> workloadNotes, List<String> checkJob) throws IOException {
        HtmlPage page = new HtmlPage("duedisk advise");
        page.paragraph(conclusion());
        page.table(table());
        Plot plot = plot();
        if (plot.lines().size() > 1) {
            page.chart(plot);
        }
        page.paragraph(new Caveats(advice).all());
        page.heading("What to set");
        addAdvice(page);
        if (advice.tuned().exists()) {
            page.heading("Each class under tuned Linux, at its capacity");
            page.table(ScoreColumns.byClass(List.of(advice.tuned().result()), List.of()));
        }
        if (!checkJob.isEmpty()) {
            page.heading("Check it on the real drive");
            page.code("Save this as a fio job file:", checkJob);
        }
        commands.addReproduction(page, advice.disk(), workloadNotes);
        page.write(file);
    }

    /** Misses against load. A tier that carries nothing would be off the top, so the title names Linux's if it is one. */
    public Plot plot() {
        Ranking all = advice.ranking();
        List<Capacity> shown = advice.tiers().values().stream().distinct().toList();
        Plot plot = CapacityPlot.of(new Ranking(all.load(), all.target(), shown, all.asked()), this::titleOf);
        String title = plot.title() + (advice.shipped().exists() ? "" : "; Linux as shipped carries none");
        return new Plot(title, plot.xAxis(), plot.yAxis(), plot.lines(), plot.yMax());
    }

    private String titleOf(Capacity capacity) {
        return advice.tiers().entrySet().stream()
                .filter(row -> row.getValue().equals(capacity))
                .map(row -> row.getKey().title())
                .findFirst()
                .orElseThrow();
    }

    private LinuxCommands linux(Settings settings) {
        return new LinuxCommands(advice.choices(), settings, drive);
    }

    public List<String> conclusion() {
        LoadWords words = new LoadWords(advice.ranking().load());
        Capacity tuned = advice.tuned();
        if (!tuned.exists()) {
            return List.of(
                    tuned.limit() == Limit.TOO_FEW
                            ? "There is too little to advise on."
                            : "No Linux setting without drive hints was found that meets the target at any load.",
                    new Shortfall(advice.ranking(), tuned).explain());
        }
        String target = "That is " + throughput(tuned) + "with at most "
                + advice.ranking().target().label() + " of deadlines missed"
                + advice.ranking().target().floors().entrySet().stream()
                        .map(floor ->
                                ", and " + floor.getKey() + " at " + threeDigits(floor.getValue()) + " MB/s or more")
                        .collect(joining())
                + ".";
        if (tuned.equals(advice.shipped())) {
            return List.of(
                    "Change nothing: Linux as shipped carries " + words.carried(tuned)
                            + ", and no other setting does clearly better.",
                    target);
        }
        return List.of(
                "Tuned, Linux carries " + words.carried(tuned) + " on this drive. As shipped, it carries "
                        + (advice.shipped().exists() ? words.carried(advice.shipped()) : "none") + ".",
                target);
    }

    /** Jobs that wait for their answers say nothing of how many they get. */
    private static String throughput(Capacity capacity) {
        if (capacity.variation().by() != By.JOBS) {
            return "";
        }
        Selection raised = capacity.result().all().of(capacity.variation().classes());
        return threeDigits(raised.iops()) + " requests a second (" + threeDigits(raised.megabytesPerSecond())
                + " MB/s), ";
    }

    /** The table has only the slowest class's latencies, which say nothing of a class with a tighter deadline. */
    private void addEachClass(Page page) {
        Capacity tuned = advice.tuned();
        List<String> classes = tuned.result().classNames().stream()
                .filter(name -> !tuned.backgroundClasses().contains(name))
                .map(name -> Printable.line(name) + " " + Numbers.format(advice.p99Of(name), 0) + " ms")
                .toList();
        if (tuned.exists() && classes.size() > 1) {
            page.paragraph(List.of("The latencies are those of the slowest class. Tuned, the p99s are "
                    + String.join(", ", classes) + "; "
                    + Printable.line(tuned.point().className()) + " misses most."));
        }
    }

    private Table table() {
        List<Column<Capacity>> figures = new ArrayList<>();
        if (advice.ranking().load().variation().by() == By.DEPTH) {
            figures.add(Column.figure("IOPS", each -> threeDigits(each.rate())));
        }
        figures.add(ScoreColumns.figure("p99 ms", 0, each -> each.result().worst(Percentiles::p99)));
        figures.add(ScoreColumns.figure("p99.9 ms", 0, each -> each.result().worst(Percentiles::p999)));
        figures.add(ScoreColumns.figure("background MB/s", 1, Capacity::backgroundMegabytesPerSecond)
                .onlyIf(each -> !each.backgroundClasses().isEmpty()));

        List<Column<Map.Entry<Tier, Capacity>>> columns = new ArrayList<>();
        columns.add(Column.text("", row -> row.getKey().title()));
        columns.add(Column.text("settings", row -> describe(row.getValue().settings())));
        columns.add(Column.figure(new LoadWords(advice.ranking().load()).heading(), row -> amount(row.getValue())));
        figures.forEach(figure -> columns.add(figure.onlyIf(Capacity::exists).of(Map.Entry::getValue)));
        return Table.of(List.copyOf(advice.tiers().entrySet()), columns);
    }

    private static String amount(Capacity capacity) {
        if (!capacity.exists()) {
            return capacity.limit() == Limit.TOO_FEW ? "unknown" : "none";
        }
        return (capacity.limit() == Limit.NONE ? ">" : "") + Numbers.format(capacity.amount());
    }

    private String describe(Settings settings) {
        List<String> words = new ArrayList<>(List.of(
                settings.policy() == PolicyKind.NONE
                        ? "scheduler none"
                        : settings.policy().label()));
        if (settings.policy().isLinux()) {
            Map<String, String> changes = advice.choices().changes(settings);
            changes.remove("policy");
            changes.forEach((key, value) -> words.add(key.equals("hints") ? value : key + " " + value));
            settings.priorities()
                    .byClass()
                    .forEach((name, priority) -> words.add(Printable.line(name) + " " + LinuxChoices.label(priority)));
        }
        return String.join(", ", words);
    }

    private void addAdvice(Page page) {
        Settings tuned = advice.tuned().settings();
        LinuxCommands linux = linux(tuned);
        if (advice.tuned().exists() && !linux.shell().isEmpty()) {
            page.code("To tune Linux (" + linux.kernel() + " or later), as root:", linux.shell());
            page.code(
                    "To keep that, put this in /etc/udev/rules.d/99-duedisk.rules, with the ID_SERIAL that udevadm info /dev/"
                            + drive + " shows:",
                    List.of(linux.udevRule()));
        }
        if (advice.tuned().exists() && advice.choices().usesPriorities(tuned)) {
            page.paragraph(List.of(
                    "For one thread of a program, use ionice -p with the thread's id.",
                    "ionice does not reach ZFS, an md check, or the page cache's writeback.",
                    withoutPriorities()));
        }
        addHints(page);
    }

    private String withoutPriorities() {
        if (advice.tuned().backgroundClasses().isEmpty()) {
            return "Every class has deadlines, so there is no background to cap instead.";
        } else if (advice.cap().isEmpty()) {
            return advice.ranking().load().source() == Source.TRACE
                    ? "A cap on the background can be found for a job file, but not for a trace."
                    : "No cap on the background was found that meets the target without priorities.";
        }
        String caps = advice.cap().get().megabytesPerSecond().entrySet().stream()
                .map(each -> Printable.line(each.getKey()) + " at " + Numbers.format(each.getValue()) + " MB/s")
                .collect(joining(" and "));
        return "For such work, cap " + caps + " in place of the priorities: evenly paced, that carries "
                + new LoadWords(advice.ranking().load())
                        .carried(advice.cap().get().outcome()) + ".";
    }

    private void addHints(Page page) {
        String files = "/sys/block/" + drive + "/device/";
        Optional<Capacity> hinted = Optional.ofNullable(advice.tiers().get(Tier.LINUX_HINTS));
        if (hinted.isPresent() && Advisor.gains(hinted.get(), advice.tuned())) {
            LinuxCommands linux = linux(hinted.get().settings());
            boolean limits = hinted.get().settings().drive().hints() == Hints.CDL;
            page.code(
                    "If " + files + (limits ? "cdl_supported" : "ncq_prio_supported") + " holds 1, the drive has "
                            + (limits ? "duration limits" : "NCQ priority") + ". To use that instead (Linux "
                            + linux.kernel() + " or later):",
                    linux.shell());
        } else {
            String verdict = hinted.isPresent()
                    ? "Drive hints gain nothing here."
                    : "This disk's profile has no drive hint that could help this load.";
            page.paragraph(List.of(
                    verdict + " ncq_prio_supported and cdl_supported in " + files + " show which a drive has."));
        }
    }
}
