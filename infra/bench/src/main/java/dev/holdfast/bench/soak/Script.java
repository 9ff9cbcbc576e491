package dev.holdfast.bench.soak;

import static java.math.BigDecimal.ZERO;

import java.math.BigDecimal;
import java.util.List;
import java.util.Random;

/**
 * What one order's people will do, and what each is due for it. All of it is worked out here, and nothing is read from
 * the service. Amounts are whole tokens.
 *
 * @param part the first of two payments, or the only one of a buyer who gives up
 * @param excess what the buyer sends above what is asked
 * @param sellersShare how much of the price ends up as the seller's, before the platform's fee
 */
record Script(
        int number,
        Rail rail,
        Coin coin,
        Story story,
        BigDecimal price,
        BigDecimal part,
        BigDecimal excess,
        BigDecimal sellersShare,
        String releaseMethod,
        String refundMethod) {
    private static final List<Rail> RAILS = List.of(Rail.values());
    private static final BigDecimal PLATFORM_FEE = new BigDecimal("0.025");
    private static final BigDecimal SHKEEPER_MARK_UP = new BigDecimal("0.02");

    /** Four rails, nine stories and a cycle of five for the coin share no factor, so 180 orders have every mix. */
    static Script draw(int number, Random random) {
        Rail rail = RAILS.get(number % RAILS.size());
        Story story = Story.of(number, rail);
        // All pay from one wallet, so direct payments that are open together can be told apart only by their price.
        int price = 10 + (rail == Rail.DIRECT ? number % 490 : random.nextInt(490));
        int sellersShare = switch (story) {
            case SOLD, TOPPED_UP, OVERPAID -> price;
            case RETURNED, PART_PAID, PAID_LATE, ABANDONED -> 0;
            // One ruling in four is wholly for the buyer, and one in four wholly for the seller.
            case RULED, RECALLED -> Math.max(0, Math.min(price, random.nextInt(2 * price) - price / 2));
        };
        boolean overpays =
                story == Story.OVERPAID || (story.isDisputed() && rail != Rail.DIRECT && random.nextBoolean());
        return new Script(
                number,
                rail,
                number % 5 % 2 == 0 ? Coin.BSC_USDT : Coin.ETHEREUM_USDC,
                story,
                BigDecimal.valueOf(price),
                BigDecimal.valueOf(1 + random.nextInt(price - 1)),
                BigDecimal.valueOf(overpays ? 1 + random.nextInt(50) : 0),
                BigDecimal.valueOf(sellersShare),
                rail == Rail.REQUEST_NETWORK && random.nextBoolean() ? rail.provider : drawMethod(rail, random),
                drawMethod(rail, random));
    }

    private static String drawMethod(Rail rail, Random random) {
        if (rail == Rail.SHKEEPER) return rail.provider;
        return random.nextInt(4) == 0 ? "admin_wallet" : "teller";
    }

    String orderId() {
        return "order-" + number;
    }

    String sellerAddress() {
        return "0x%040d".formatted(1_000_000_000L + number);
    }

    String buyerAddress() {
        return "0x%040d".formatted(2_000_000_000L + number);
    }

    BigDecimal asked() {
        return rail == Rail.SHKEEPER ? price.add(price.multiply(SHKEEPER_MARK_UP)) : price;
    }

    /** What the buyer sends first, as soon as the checkout is open. */
    BigDecimal sentAtOnce() {
        return switch (story) {
            case TOPPED_UP, PART_PAID -> part;
            case PAID_LATE, ABANDONED -> ZERO;
            default -> asked().add(excess);
        };
    }

    BigDecimal sentJustInTime() {
        return story == Story.TOPPED_UP ? asked().subtract(part) : ZERO;
    }

    BigDecimal sentLate() {
        return story == Story.PAID_LATE ? asked() : ZERO;
    }

    BigDecimal sent() {
        return sentAtOnce().add(sentJustInTime()).add(sentLate());
    }

    BigDecimal dueToSeller() {
        return sellersShare.subtract(sellersShare.multiply(PLATFORM_FEE));
    }

    /** A mark-up is earned only by funding the escrow, so an order that expires gives back all that was sent. */
    BigDecimal dueToBuyer() {
        return story.expires() ? sent() : price.subtract(sellersShare).add(excess);
    }

    /** The fees, which stay where the buyer paid. */
    BigDecimal kept() {
        return sent().subtract(dueToSeller()).subtract(dueToBuyer());
    }

    String finalStatus() {
        if (story == Story.ABANDONED) return "failed";
        return sellersShare.signum() > 0 ? "released" : "refunded";
    }
}
