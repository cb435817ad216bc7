package io.duedisk.tools.measure;

import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DiagonalMatrix;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * How the residuals change with each continuous unknown around one trial, and the Gauss-Newton steps that follow. The
 * slopes are taken over wide intervals, because a modelled result is noisy.
 */
final class Slopes {
    /** In an unknown's own steps. Further than that, its slope says little. */
    private static final double LONGEST_MOVE = 3;

    /** A penalty on a move that is large enough to rule it out. */
    private static final double HOLD = 1e12;

    private static final int REWEIGHTINGS = 8;
    private static final int STEPS = 3;

    private final List<Unknown> unknowns;
    private final RealMatrix slopes;

    Slopes(Trial around, Collection<Unknown> free) {
        unknowns = free.stream().filter(unknown -> unknown.scale.step() > 0).toList();
        slopes = new Array2DRowRealMatrix(around.residuals().size(), unknowns.size());
        for (int i = 0; i < unknowns.size(); i++) {
            Unknown unknown = unknowns.get(i);
            double step = unknown.scale.step();
            Trial below =
                    around.with(unknown, around.guess().moved(unknown, -step).of(unknown));
            Trial above =
                    around.with(unknown, around.guess().moved(unknown, step).of(unknown));
            double width = above.guess().positionOf(unknown) - below.guess().positionOf(unknown);
            slopes.setColumnVector(
                    i, residualsOf(above).subtract(residualsOf(below)).mapDivide(width));
        }
    }

    /** The best of a few steps downhill. */
    Trial descend(Trial from) {
        Trial lowest = from;
        double length = 1;
        for (int step = 0; step < STEPS; step++) {
            RealVector moves = moves(lowest).mapMultiply(length);
            Guess guess = lowest.guess();
            for (int i = 0; i < unknowns.size(); i++) {
                double most = LONGEST_MOVE * unknowns.get(i).scale.step();
                guess = guess.moved(unknowns.get(i), Math.max(-most, Math.min(most, moves.getEntry(i))));
            }
            Trial next = lowest.with(guess);
            if (next.cost() < lowest.cost()) {
                lowest = next;
            } else {
                length /= 2;
            }
        }
        return lowest;
    }

    /** What a step would leave, if the slopes held. */
    double costAfterStep(Trial from) {
        return after(from.residuals(), moves(from)).mapToDouble(Residual::cost).sum();
    }

    /** By iteratively reweighted least squares. An unknown that would pass its bound is held where it is. */
    private RealVector moves(Trial from) {
        List<Residual> residuals = from.residuals();
        RealVector values = residualsOf(from);
        RealVector moves = new ArrayRealVector(unknowns.size());
        double[] holds = new double[unknowns.size()];
        for (int pass = 0; pass < REWEIGHTINGS; pass++) {
            for (int i = 0; i < holds.length; i++) {
                holds[i] += from.guess().isAtBound(unknowns.get(i), moves.getEntry(i)) ? HOLD : 0;
            }
            double[] weights =
                    after(residuals, moves).mapToDouble(Residual::weight).toArray();
            RealMatrix weighted = new DiagonalMatrix(weights).multiply(slopes).transpose();
            RealMatrix normal = weighted.multiply(slopes).add(new DiagonalMatrix(holds));
            moves = new QRDecomposition(normal)
                    .getSolver()
                    .solve(weighted.operate(values))
                    .mapMultiply(-1);
        }
        return moves;
    }

    private Stream<Residual> after(List<Residual> residuals, RealVector moves) {
        RealVector changes = slopes.operate(moves);
        return IntStream.range(0, residuals.size())
                .mapToObj(i -> residuals.get(i).plus(changes.getEntry(i)));
    }

    private static RealVector residualsOf(Trial trial) {
        return new ArrayRealVector(
                trial.residuals().stream().mapToDouble(Residual::value).toArray());
    }
}
