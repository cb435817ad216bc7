package io.duedisk.workload.job.file;

import io.duedisk.platform.text.BadInputException;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * fio's arithmetic on whole numbers, for a value in parentheses. From the loosest to the tightest it has {@code + -}, a
 * unit, {@code * /}, {@code ^} and {@code %}.
 */
final class Arithmetic {
    private static final Pattern TOKEN = Pattern.compile("0x\\p{XDigit}+|\\d+|[a-z]+|\\S");
    private static final int LONGEST = 200;

    private final Deque<String> tokens;
    private final Function<String, BigInteger> units;

    private Arithmetic(String text, Function<String, BigInteger> units) {
        this.units = units;
        tokens = new ArrayDeque<>(
                TOKEN.matcher(text).results().map(MatchResult::group).toList());
    }

    /** {@code units} gives what a suffix multiplies by. */
    static BigInteger evaluate(String text, Function<String, BigInteger> units) {
        if (text.length() > LONGEST) {
            throw new BadInputException("an expression has at most " + LONGEST + " characters");
        }
        Arithmetic arithmetic = new Arithmetic(text, units);
        try {
            BigInteger value = arithmetic.sum();
            if (!arithmetic.tokens.isEmpty()) {
                throw malformed();
            }
            return value;
        } catch (ArithmeticException e) {
            throw new BadInputException("it divides by zero, or has a power that is negative or too large");
        }
    }

    private BigInteger sum() {
        BigInteger value = product();
        while (nextIs("[-+]")) {
            value = tokens.remove().equals("+") ? value.add(product()) : value.subtract(product());
        }
        return value;
    }

    private BigInteger product() {
        BigInteger value = power();
        while (nextIs("[*/]|[a-z]+")) {
            String operator = tokens.remove();
            value = switch (operator) {
                case "*" -> value.multiply(power());
                case "/" -> value.divide(power());
                default -> value.multiply(units.apply(operator));
            };
            if (operator.equals("/") && nextIs("[a-z]+")) {
                throw new BadInputException(
                        "fio would divide first and then apply the unit; write a divisor with a unit in parentheses, as in (1g/(4k))");
            }
        }
        return value;
    }

    private BigInteger power() {
        BigInteger value = operand();
        while (take("%")) {
            value = value.remainder(operand());
        }
        if (!take("^")) {
            return value;
        }
        int exponent = power().byteValueExact();
        return BigInteger.valueOf(value.pow(exponent).longValueExact());
    }

    private BigInteger operand() {
        if (take("-")) {
            return operand().negate();
        } else if (take("(")) {
            BigInteger value = sum();
            if (take(")")) {
                return value;
            }
        } else if (nextIs("\\d.*")) {
            String number = tokens.remove();
            return number.startsWith("0x") ? new BigInteger(number.substring(2), 16) : new BigInteger(number);
        }
        throw malformed();
    }

    private boolean nextIs(String pattern) {
        return !tokens.isEmpty() && tokens.element().matches(pattern);
    }

    private boolean take(String token) {
        return token.equals(tokens.peek()) && tokens.remove(token);
    }

    private static BadInputException malformed() {
        return new BadInputException(
                "arithmetic takes whole numbers, units, + - * / % ^ and parentheses, as in (3*4k)");
    }
}
