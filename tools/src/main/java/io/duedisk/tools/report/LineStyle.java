package io.duedisk.tools.report;

import io.duedisk.daemon.policy.PolicyKind;
import java.awt.BasicStroke;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** How a line is drawn. A policy has one colour and one marker everywhere, unless a plot has several lines of it. */
public record LineStyle(Color colour, Marker marker, BasicStroke stroke) {
    /** Okabe and Ito's palette, which stays distinct for the colour-blind, and then more for plots with many lines. */
    private static final List<Color> COLOURS = Stream.of(
                    0x8C8C8C, 0x0072B2, 0x56B4E9, 0xCC79A7, 0xE69F00, 0xD55E00, 0x6B5B00, 0x009E73, 0x000000, 0x7B3FB8,
                    0xE7298A, 0x8FBC00, 0x00B8C4, 0x8B2E16, 0x1A237E)
            .map(Color::new)
            .toList();

    private static final List<Marker> MARKERS = List.of(
            SeriesMarkers.SQUARE,
            SeriesMarkers.TRIANGLE_UP,
            SeriesMarkers.TRIANGLE_DOWN,
            SeriesMarkers.CROSS,
            SeriesMarkers.TRAPEZOID,
            SeriesMarkers.DIAMOND,
            SeriesMarkers.PLUS,
            SeriesMarkers.CIRCLE,
            SeriesMarkers.RECTANGLE,
            SeriesMarkers.OVAL);

    /** Lengths of ink and gap in turn, for the variants after the first. */
    private static final List<float[]> DASHES = List.of(
            new float[] {14, 5},
            new float[] {3, 4},
            new float[] {14, 4, 3, 4},
            new float[] {7, 7},
            new float[] {14, 4, 3, 4, 3, 4},
            new float[] {24, 5},
            new float[] {3, 10});

    private static final float WIDTH = 2.5f;

    /** For a level to be compared with, such as a target. */
    public static final LineStyle RULE = new LineStyle(new Color(0xC00020), SeriesMarkers.NONE, stroke(1.5f, 1));

    /** A style for each line, given its policy. A policy's further lines get the colours that no other line has. */
    static <T> Iterator<LineStyle> forLines(Collection<T> lines, Function<T, PolicyKind> policyOf) {
        List<PolicyKind> policies = lines.stream().map(policyOf).toList();
        Iterator<Integer> spare = IntStream.range(0, COLOURS.size())
                .boxed()
                .filter(colour -> policies.stream().noneMatch(policy -> indexOf(policy) == colour))
                .iterator();
        Map<PolicyKind, Integer> seen = new EnumMap<>(PolicyKind.class);
        List<LineStyle> styles = new ArrayList<>();
        for (PolicyKind policy : policies) {
            int variant = seen.merge(policy, 1, Integer::sum) - 1;
            styles.add(variant > 0 && spare.hasNext() ? numbered(spare.next()) : of(policy, variant));
        }
        return styles.iterator();
    }

    /** In the policy's own colour; each {@code variant} above 0 has its own dashes. */
    public static LineStyle of(PolicyKind policy, int variant) {
        return numbered(indexOf(policy), variant);
    }

    private static int indexOf(PolicyKind policy) {
        return List.of(PolicyKind.values()).indexOf(policy);
    }

    /** For the lines of a plot that is not about policies, from 0. */
    public static LineStyle numbered(int line) {
        return numbered(line, 0);
    }

    /** Once the colours or the dashes are used up, a line that must share them takes another marker. */
    private static LineStyle numbered(int line, int variant) {
        int laps = line / COLOURS.size() + variant / (DASHES.size() + 1);
        return new LineStyle(
                COLOURS.get(line % COLOURS.size()),
                MARKERS.get((line + laps) % MARKERS.size()),
                stroke(WIDTH, variant % (DASHES.size() + 1)));
    }

    private static BasicStroke stroke(float width, int variant) {
        float[] dashes = variant == 0 ? null : DASHES.get(variant - 1);
        return new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0);
    }
}
