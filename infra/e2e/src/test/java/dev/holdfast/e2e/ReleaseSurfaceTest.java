package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReleaseSurfaceTest {
    /** Null to a seller who has not been chosen, because the released answer told them who the buyer is. */
    private static final String WITHDRAWN = "output schemas/Order has lost .buyerId:string";

    @ParameterizedTest
    @MethodSource("dev.holdfast.e2e.ReleaseFixture#releases")
    void allThatAReleaseOfferedIsStillThere(String release) throws IOException {
        List<String> listing =
                Files.readAllLines(ReleaseFixture.FOLDER.resolve(release).resolve(ReleaseFixture.SURFACE));

        assertThat(listing).isNotEmpty();
        assertThat(ReleaseSurface.today().breachesOf(listing)).isSubsetOf(WITHDRAWN);
    }

    @Test
    void aLossAndANewDemandAreBreachesButAnAdditionIsNot() throws IOException {
        List<String> listing = List.of("template outputs\tApiUrl Colour", "command holdfast sam-env\t--sandbox:1");

        assertThat(ReleaseSurface.today().breachesOf(listing))
                .containsExactly("template outputs has lost Colour", "command holdfast sam-env now needs:--sandbox");
    }
}
