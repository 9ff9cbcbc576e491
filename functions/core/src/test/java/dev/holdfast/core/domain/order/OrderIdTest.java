package dev.holdfast.core.domain.order;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OrderIdTest {
    @ParameterizedTest
    @CsvSource({"abc,", "3/abc,", "template-checkout-1, buyer", "a/b, 12/x", "سفارش, 🛒"})
    void anyIdComesBackFromItsJournalsName(String purchaseRequestId, String privateTo) {
        OrderId id = new OrderId(purchaseRequestId, privateTo);
        assertThat(OrderId.isJournal(id.journal())).isTrue();
        assertThat(OrderId.ofJournal(id.journal())).isEqualTo(id);
    }

    @Test
    void noChoiceOfIdsLeadsIntoAnothersJournal() {
        assertThat(Stream.of(
                                new OrderId("bc", "a"),
                                new OrderId("c", "ab"),
                                OrderId.registered("abc"),
                                OrderId.registered("1/abc"))
                        .map(OrderId::journal))
                .doesNotHaveDuplicates();
    }

    @Test
    void onlyThePrefixMakesATemplateCheckout() {
        assertThat(OrderId.registered("template-checkout-1").isTemplateCheckout())
                .isTrue();
        assertThat(OrderId.registered("my-template-checkout-1").isTemplateCheckout())
                .isFalse();
    }
}
