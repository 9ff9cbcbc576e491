package dev.holdfast.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.holdfast.simulator.model.CoverageGoal;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SimulationTest {
    @Test
    void randomHistoriesBreakNoPromiseAndReachEverySituation() {
        boolean full = Boolean.getBoolean("holdfast.full");
        int count = full ? 2_000 : 220;

        Report report = Simulation.run(1, count);
        assertThat(report.failure()).isEmpty();
        assertThat(report.histories()).isEqualTo(count);
        assertThat(report.reached())
                .containsOnlyKeys(CoverageGoal.values())
                .allSatisfy((goal, histories) ->
                        assertThat(histories).as(goal.name()).isGreaterThanOrEqualTo(full ? 20 : 1));
    }

    @Test
    void aHistoryFollowsFromItsSeedAlone() {
        List<List<String>> traces =
                LongStream.rangeClosed(1, 10).mapToObj(SimulationTest::trace).toList();
        assertThat(traces).doesNotHaveDuplicates();
        for (int seed = 1; seed <= 10; seed++) assertThat(trace(seed)).isEqualTo(traces.get(seed - 1));
    }

    @Test
    void aCountOfNothingIsRefused() {
        assertThatThrownBy(() -> Simulation.run(1, 0)).hasMessage("histories must be at least 1, not 0");
    }

    @Test
    void theModelReadsOnlyRecordsAndEnumsOfTheCoreAndNoneOfItsArithmetic() {
        var model = new ClassFileImporter().importPackages("dev.holdfast.simulator.model");
        var calls = model.stream()
                .flatMap(type -> type.getCodeUnitAccessesFromSelf().stream())
                .filter(call -> call.getTargetOwner().getPackageName().matches("dev.holdfast.core(?!.memory).*"))
                .toList();
        assertThat(calls).isNotEmpty().allSatisfy(call -> {
            Class<?> owner = call.getTargetOwner().reflect();
            Stream<String> components = owner.isRecord()
                    ? Stream.of(owner.getRecordComponents()).map(RecordComponent::getName)
                    : Stream.empty();
            assertThat(Stream.concat(
                            components, Stream.of("equals", "name", "ordinal", "values", "paymentId", "instructionId")))
                    .as(call.getDescription())
                    .contains(call.getName());
        });
    }

    private static List<String> trace(long seed) {
        List<String> lines = new ArrayList<>();
        Simulation.replay(seed, lines::add);
        return lines;
    }
}
