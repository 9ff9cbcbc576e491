package dev.holdfast.simulator;

import static dev.holdfast.simulator.Patch.always;
import static dev.holdfast.simulator.Patch.returnArgument;
import static dev.holdfast.simulator.Patch.returnNew;
import static dev.holdfast.simulator.Patch.skip;

import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.usecase.audit.StaleFindings;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** A safeguard taken away: the failure that must follow, what a history needs for that, and how it is taken away. */
@SuppressWarnings("ImmutableEnumChecker") // Its lists and sets are unmodifiable, which their types cannot say.
enum Sabotage {
    NO_VERSION_CONDITION(
            "COUNTED_TWICE|OVERDRAWN|BOOKS_DIFFER|AGAINST_THE_RULES|REPEATED",
            Set.of(),
            always("memory.MemoryJournal#isTaken", false)),
    NO_TRANSFER_CLAIM("COUNTED_TWICE.*and again for", Set.of(), returnArgument("memory.MemoryClaims#claim", 2)),
    NO_FINALITY_CHECK("UNPROVEN|PAID_TWICE", Set.of(), always("domain.chain.Tip#isFinal", true)),
    NO_DISPUTE_CHECK(
            "EXCEPTION.*a payout is payable during a dispute",
            Set.of(Feature.QUARRELS),
            skip("domain.order.Preconditions#requireNoDispute")),
    NO_DISPUTE_CHECK_AND_NO_INVARIANTS(
            "HANDED_OUT_IN_DISPUTE",
            Set.of(Feature.QUARRELS),
            skip("domain.order.Preconditions#requireNoDispute"),
            skip("domain.order.Invariants#check")),
    DISPUTE_LEAVES_PAYOUTS_OPEN(
            "HANDED_OUT_IN_DISPUTE",
            Set.of(),
            returnNew("domain.payout.InstructionRules#stopForDispute", Decision.class, "nothing"),
            skip("domain.order.Invariants#check")),

    RENUMBERED_LOG_IS_NEW_MONEY(
            "COUNTED_TWICE",
            Set.of(Feature.ODD_NODES),
            Patch.of("usecase.transfer.TransferNumbering#fingerprint", Sabotage::fingerprintByLogIndex),
            returnArgument("domain.payin.Crediting#unbooked", 1)),
    FROZEN_DEPOSIT_IS_PAID_OUT(
            "NOT_ITS_MONEY.*frozen", Set.of(Feature.FREEZES), skip("domain.payout.GateRules#requireOwnMoney")),
    AUDIT_COUNTS_FROZEN_MONEY(
            "MISSED_ALARM.*the audit says",
            Set.of(Feature.FREEZES),
            returnNew("memory.MemoryChain$MemoryTeller#unsweepable", Set.class, "of")),
    DISMISSAL_CLAIMS_NOTHING(
            "COUNTED_TWICE.*dismissal", Set.of(Feature.DISMISSALS), skip("usecase.audit.Reviews#prepare")),
    BOOKING_EXPLAINS_AN_OUTFLOW(
            "LOST.*UNEXPLAINED_OUTFLOW",
            Set.of(Feature.THEFT),
            Patch.of("usecase.audit.StaleFindings#isExplained", Sabotage::explainedIfBooked)),
    BLIND_AUDIT_CLEARS_A_SHORTFALL(
            "MISSED_ALARM.*has cleared",
            Set.of(Feature.THEFT),
            Patch.of("usecase.audit.Shortfalls#update", Sabotage::takeChainAsRead)),

    SETTINGS_REDEFINE_OLD_MONEY(
            "LOST|WRONG_RECIPIENT|STALE_TERMS",
            Set.of(Feature.TOKEN_CHANGES),
            Patch.of("domain.registry.Register#applyTo", Sabotage::keepAsConfigured)),
    LOST_WALLET_STILL_PAYS(
            "NOT_ITS_MONEY.*handed out for a lost wallet",
            Set.of(Feature.WALLET_CHANGE),
            skip("domain.payout.GateRules#requireWalletInUse")),

    DEFAULT_REFUND_TAKES_THE_AWARD(
            "OVERPAID.*by default", Set.of(Feature.QUARRELS), always("domain.order.Payment#wasResolved", false)),
    RETRY_UNDOES_A_RULING(
            "OVERPAID.*before a ruling",
            Set.of(Feature.QUARRELS),
            skip("domain.payout.InstructionRules#requireNotOverruled")),
    REPLACED_ADDRESS_IS_PAID(
            "WRONG_RECIPIENT.*no longer",
            Set.of(Feature.ADDRESS_CHANGES),
            always("domain.seller.Seller#isChanging", false)),
    FROZEN_RECIPIENT_IS_PAID(
            "WRONG_RECIPIENT.*frozen",
            Set.of(Feature.FREEZES),
            returnNew("usecase.gate.ChainLook#frozenAmong", Set.class, "of")),
    CONTRACT_WALLET_IS_PAID_ON_ANY_CHAIN(
            "WRONG_RECIPIENT",
            Set.of(Feature.SECOND_CHAIN),
            always("usecase.address.RefundAddresses#carriesOver", true)),
    OLD_PRICE_STILL_FUNDS(
            "STALE_TERMS.*no longer registered",
            Set.of(Feature.OFFER_CHANGES),
            returnNew("domain.payin.IntentRules#closeOutdated", Decision.class, "nothing")),

    PARTY_ACTS_AS_ADMIN(
            "SELF_DEALING.*is a party",
            Set.of(Feature.INTERESTED_ADMINS),
            skip("domain.order.Access#requireImpartial")),
    ATTESTER_APPROVES(
            "SELF_DEALING.*they attested",
            Set.of(Feature.INTERESTED_ADMINS),
            skip("domain.payout.ApprovalRules#requireOtherThanAttesters")),
    NO_DAILY_ALLOWANCE(
            "SELF_DEALING.*in a day",
            Set.of(Feature.INTERESTED_ADMINS, Feature.CUSTODIAN),
            always("usecase.payout.SoloAllowance#isExceededBy", false)),
    ONE_ADMIN_FORGIVES(
            "SELF_DEALING.*forgives",
            Set.of(Feature.INTERESTED_ADMINS),
            returnArgument("domain.order.SecondAdmin#agree", 5));

    final Pattern caughtAs;
    final Set<Feature> needs;
    final List<Patch> patches;

    Sabotage(String caughtAs, Set<Feature> needs, Patch... patches) {
        this.caughtAs = Pattern.compile("fails with (" + caughtAs + ")");
        this.needs = needs;
        this.patches = List.of(patches);
    }

    /** {@code return transfer.toString();} */
    private static void fingerprintByLogIndex(MethodVisitor code) {
        code.visitVarInsn(Opcodes.ALOAD, 0);
        code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, "java/lang/Object", "toString", "()Ljava/lang/String;", false);
        code.visitInsn(Opcodes.ARETURN);
    }

    /** {@code return isBooked(transfer);} */
    private static void explainedIfBooked(MethodVisitor code) {
        code.visitVarInsn(Opcodes.ALOAD, 0);
        code.visitVarInsn(Opcodes.ALOAD, 2);
        code.visitMethodInsn(
                Opcodes.INVOKEVIRTUAL,
                Type.getInternalName(StaleFindings.class),
                "isBooked",
                "(" + Type.getDescriptor(Transfer.class) + ")Z",
                false);
        code.visitInsn(Opcodes.IRETURN);
    }

    /** {@code complete = Set.of("bsc");} */
    private static void takeChainAsRead(MethodVisitor code) {
        code.visitLdcInsn("bsc");
        code.visitMethodInsn(Opcodes.INVOKESTATIC, "java/util/Set", "of", "(Ljava/lang/Object;)Ljava/util/Set;", true);
        code.visitVarInsn(Opcodes.ASTORE, 2);
    }

    /** {@code return Optional.of(configured);} */
    private static void keepAsConfigured(MethodVisitor code) {
        code.visitVarInsn(Opcodes.ALOAD, 1);
        code.visitMethodInsn(
                Opcodes.INVOKESTATIC, "java/util/Optional", "of", "(Ljava/lang/Object;)Ljava/util/Optional;", false);
        code.visitInsn(Opcodes.ARETURN);
    }
}
