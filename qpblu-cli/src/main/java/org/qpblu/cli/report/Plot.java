package org.qpblu.cli.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import javax.imageio.ImageIO;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.qpblu.cli.system.Terminal;

/** Lines on a pair of axes, in the style that all charts of a report share. */
final class Plot {
    private static final int WIDTH = 820;
    private static final int HEIGHT = 380;

    /** Pixels to a point, for dense screens and for print. */
    private static final int SCALE = 2;

    /** Okabe and Ito's colours, which the colour-blind can tell apart. */
    private static final int[] COLOURS = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000};

    private static final float[][] DASHES = {{1, 0}, {6, 3}, {2, 2}, {8, 2, 2, 2}};

    private static final double OFF_GRID = 0.0137;

    private final XYChart chart = new XYChart(WIDTH, HEIGHT);
    private boolean namedPositions;

    Plot(String title, String xTitle, String yTitle) {
        chart.setTitle(title);
        chart.setXAxisTitle(xTitle);
        chart.setYAxisTitle(yTitle);
        Font plain = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
        XYStyler style = chart.getStyler();
        style.setLocale(Locale.ROOT);
        style.setChartBackgroundColor(Color.WHITE);
        style.setChartTitleFont(plain.deriveFont(Font.BOLD, 13));
        style.setAxisTitleFont(plain);
        style.setAxisTickLabelsFont(plain);
        style.setLegendFont(plain);
        style.setLegendBorderColor(Color.WHITE);
        style.setLegendPosition(Styler.LegendPosition.OutsideE);
        style.setPlotGridLinesColor(new Color(0xE4E4E4));
        style.setPlotGridLinesStroke(new BasicStroke(1));
        style.setPlotContentSize(0.96);
        style.setMarkerSize(6);
    }

    /** Labels the horizontal axis, which runs from 0 to this number, with the powers of two. */
    void powersX(double doublings) {
        chart.getStyler().setXAxisTickMarkSpacingHint((int) Math.max(60, 0.4 * WIDTH / doublings));
        labelX(power -> Terminal.format(power == Math.rint(power) ? "%.0f" : "%.1f", Math.pow(2, power)));
    }

    /** Names the positions 0, 1, 2 and so on of the horizontal axis. */
    void ticksX(List<String> names) {
        namedPositions = true;
        chart.getStyler().setXAxisMin(0.0).setXAxisMax(names.size() - 1.0);
        labelX(x -> x == Math.rint(x) && x >= 0 && x < names.size() ? names.get(x.intValue()) : " ");
    }

    /** The style, for the ranges of the axes. */
    XYStyler style() {
        return chart.getStyler();
    }

    boolean isEmpty() {
        return chart.getSeriesMap().isEmpty();
    }

    /** Adds a line. Once the colours run out, the dashes change. */
    XYSeries line(String name, double[] x, double[] y, int colour, int dash) {
        XYSeries series = chart.addSeries(name, x, y);
        Color paint = new Color(COLOURS[colour % COLOURS.length]);
        float[] pattern = DASHES[(dash + colour / COLOURS.length) % DASHES.length];
        series.setLineColor(paint);
        series.setMarkerColor(paint);
        series.setMarker(SeriesMarkers.NONE);
        series.setLineStyle(new BasicStroke(1.6f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, pattern, 0));
        return series;
    }

    Chart finish(Chart.Section section, String name) throws IOException {
        roundTicks();
        int height = Math.max(HEIGHT, 60 + 24 * chart.getSeriesMap().size());
        BufferedImage image = new BufferedImage(SCALE * WIDTH, SCALE * height, BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        graphics.scale(SCALE, SCALE);
        chart.paint(graphics, WIDTH, height);
        graphics.dispose();
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        ImageIO.write(image, "png", png);
        return new Chart(section, name, chart.getTitle(), png.toByteArray());
    }

    private void labelX(Function<Double, String> label) {
        chart.getStyler().setxAxisTickLabelsFormattingFunction(label);
    }

    /** XChart puts ticks on the data if those are evenly spaced. One unseen point off their grid gives round ticks. */
    private void roundTicks() {
        XYSeries first = chart.getSeriesMap().values().iterator().next();
        double x = first.getXMin() + (namedPositions ? 0 : OFF_GRID * (first.getXMax() - first.getXMin()));
        double y = first.getYMin() + OFF_GRID * (first.getYMax() - first.getYMin());
        line("\n", new double[] {x}, new double[] {y}, 0, 0).setShowInLegend(false);
    }
}
