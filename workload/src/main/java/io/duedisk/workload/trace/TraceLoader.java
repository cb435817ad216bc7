package io.duedisk.workload.trace;

import io.duedisk.platform.text.BadInputException;
import io.duedisk.platform.text.Printable;
import io.duedisk.workload.trace.format.DetectedFormat;
import io.duedisk.workload.trace.format.ReadOptions;
import io.duedisk.workload.trace.source.TraceText;
import io.duedisk.workload.trace.source.UnpackException;
import io.duedisk.workload.trace.source.Unpacker;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Finds the trace in a file and reads it. An archive may be a pipe, so it is listed and read in the same pass. */
public final class TraceLoader {
    private static final int MOST_LISTED = 50;

    private final String name;
    private final ReadOptions options;
    private final TraceSelection selection;
    private final NameList members = new NameList(MOST_LISTED);
    private final NameList traces = new NameList(MOST_LISTED);
    private @Nullable Trace trace;

    /** Of the first trace in an archive or, until there is one, of its first file. */
    private @Nullable BadInputException refusal;

    private TraceLoader(String name, ReadOptions options, TraceSelection selection) {
        this.name = name;
        this.options = options;
        this.selection = selection;
    }

    public static Trace load(String name, InputStream in, ReadOptions options, TraceSelection selection)
            throws IOException {
        TraceLoader loader = new TraceLoader(name, options, selection);
        try {
            Unpacker.forEachFile(in, loader::visit);
        } catch (UnpackException e) {
            throw new BadInputException(name + ": " + e.getMessage());
        }
        return loader.result();
    }

    private void visit(@Nullable String member, InputStream content) throws IOException {
        String wanted = selection.member();
        if (member == null) {
            if (wanted != null) {
                throw new BadInputException(name + " is not an archive; drop --member");
            }
            read(new TraceText(name, content));
            return;
        }
        members.add(member);
        String label = name + ":" + Printable.line(member);
        if (wanted == null) {
            consider(member, new TraceText(label, content));
        } else if (trace == null && member.equals(wanted.replaceFirst("^\\./", ""))) {
            read(new TraceText(label, content));
        }
    }

    private void read(TraceText text) throws IOException {
        trace = TraceBuilder.read(text, DetectedFormat.of(text, options), selection);
    }

    /** Published archives have READMEs and checksums beside their traces. Only the first trace is read. */
    private void consider(String member, TraceText text) throws IOException {
        DetectedFormat detection;
        try {
            detection = DetectedFormat.of(text, options);
        } catch (BadInputException e) {
            refusal = members.count() == 1 ? e : refusal;
            return;
        }
        if (!detection.convincing()) {
            return;
        }
        traces.add(member);
        if (traces.count() == 1) {
            try {
                trace = TraceBuilder.read(text, detection, selection);
            } catch (BadInputException e) {
                refusal = e;
            }
        }
    }

    private Trace result() {
        if (traces.count() > 1) {
            throw new BadInputException(
                    name + " holds " + traces.count() + " traces; choose with --member one of " + traces);
        }
        if (trace != null) {
            if (traces.count() == 1 && members.count() > 1) {
                trace.text().remarks().note("it is the only trace among the archive's files: " + members);
            }
            return trace;
        }
        if (refusal != null && (traces.count() == 1 || members.count() == 1)) {
            throw refusal;
        }
        if (members.count() == 0) {
            throw new BadInputException(name + " is an archive with no files in it");
        }
        throw new BadInputException(name
                + (selection.member() == null
                        ? " holds no trace in a known format; to try one of its files, choose"
                        : " holds no file " + Printable.quote(selection.member()) + "; choose")
                + " with --member one of " + members);
    }
}
