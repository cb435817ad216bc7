package io.duedisk.tools.report;

import io.duedisk.platform.text.Printable;
import java.awt.AWTError;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;

/** Draws plots. */
public final class Charts {
    private static final int WIDTH = 1200;
    private static final int HEIGHT = 680;
    private static final int LEGEND_ROW_HEIGHT = 36;

    /** A long legend widens the picture, and does not squeeze the plot. */
    private static final int WIDTH_WITHOUT_NAMES = 840;

    private static final int LETTER_WIDTH = 10;
    private static final Color INK = new Color(0x222222);

    private Charts() {}

    public static byte[] png(Plot plot) throws IOException {
        System.setProperty("java.awt.headless", "true");
        try {
            return BitmapEncoder.getBitmapBytes(draw(plot), BitmapEncoder.BitmapFormat.PNG);
        } catch (LinkageError | InternalError | AWTError e) {
            throw new IOException(
                    "this Java cannot draw text (" + Printable.cause(e) + "); install fontconfig and a font", e);
        }
    }

    private static XYChart draw(Plot plot) {
        List<String> names =
                plot.lines().stream().flatMap(line -> line.name().lines()).toList();
        int longestName = names.stream().mapToInt(String::length).max().orElse(0);
        XYChart chart = new XYChartBuilder()
                .width(Math.max(WIDTH, WIDTH_WITHOUT_NAMES + LETTER_WIDTH * longestName))
                .height(Math.max(HEIGHT, LEGEND_ROW_HEIGHT * (names.size() + 3)))
                .title(plot.title())
                .xAxisTitle(plot.xAxis())
                .yAxisTitle(plot.yAxis())
                .build();
        style(chart.getStyler());
        if (plot.lines().stream().allMatch(line -> line.xs().size() == 1)) {
            chart.getStyler().setXAxisMin(0.0);
        }
        plot.yMax().ifPresent(chart.getStyler()::setYAxisMax);
        for (Plot.Line line : plot.lines()) {
            List<Double> margins = line.margins().isEmpty() ? null : line.margins();
            XYSeries series = chart.addSeries(line.name(), line.xs(), line.ys(), margins);
            LineStyle style = line.style();
            series.setMarker(style.marker()).setMarkerColor(style.colour());
            series.setLineColor(style.colour()).setLineStyle(style.stroke());
        }
        return chart;
    }

    private static void style(XYStyler style) {
        Font text = new Font(Font.SANS_SERIF, Font.PLAIN, 18);
        style.setYAxisMin(0.0)
                .setAxisTitleFont(text)
                .setAxisTickLabelsFont(text.deriveFont(16f))
                .setAxisTitlePadding(14);
        style.setPlotGridLinesColor(new Color(0xE4E4E4)).setPlotGridLinesStroke(new BasicStroke(1));
        style.setXAxisTickMarkSpacingHint(90);
        style.setErrorBarsColorSeriesColor(true);
        style.setLocale(Locale.ROOT).setMarkerSize(12);
        style.setChartTitleFont(text.deriveFont(Font.BOLD, 20f))
                .setChartTitlePadding(14)
                .setChartFontColor(INK);
        style.setChartBackgroundColor(Color.WHITE).setChartPadding(18).setPlotBorderVisible(false);
        style.setLegendFont(text)
                .setLegendBorderColor(Color.WHITE)
                .setLegendSeriesLineLength(44)
                .setLegendPosition(Styler.LegendPosition.OutsideE);
    }
}
