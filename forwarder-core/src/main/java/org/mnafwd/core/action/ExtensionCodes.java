package org.mnafwd.core.action;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mnafwd.core.internal.Internal;
import org.mnafwd.core.meh.ControlBits;
import org.mnafwd.core.meh.ExtensionSettings;
import org.mnafwd.core.meh.Indicator;
import org.mnafwd.core.meh.InstructionLayout;
import org.mnafwd.core.meh.Opcodes;
import org.mnafwd.core.wire.Lse;
import org.mnafwd.core.wire.Nas;
import org.mnafwd.core.wire.Place;

/** Ties the opcodes of the extension header to a node's MNA code points. */
@Internal
public final class ExtensionCodes {
    /** The action that the appendix's instruction, and the slice in an entropy label, stand for. */
    public static final String ENTROPY_AND_SLICE = "entropy-nrp";

    private ExtensionCodes() {}

    /** The default dialect, for an indicator of this value. */
    public static ExtensionSettings settings(int label, CodePoints codes) {
        Indicator indicator = label == Lse.ENTROPY_INDICATOR
                ? Indicator.ENTROPY_LABEL
                : label < Lse.FIRST_ORDINARY_LABEL
                        ? Indicator.SPECIAL_PURPOSE_LABEL
                        : Indicator.NETWORK_PROGRAMMING_LABEL;
        return new ExtensionSettings(
                indicator, label, ControlBits.DEFAULTS, InstructionLayout.STANDARD, of(codes, Map.of(), Map.of()));
    }

    /** The maps list opcodes with their code points, and are laid over the defaults. */
    public static Opcodes of(CodePoints codes, Map<Integer, Integer> inStack, Map<Integer, Integer> bottom) {
        Map<Integer, Integer> listed = new HashMap<>();
        IntStream.range(0, Nas.OPCODES)
                .filter(code -> codes.name(Place.IN_STACK, code)
                        .filter(ExtensionCodes::isOnlyForNas)
                        .isPresent())
                .forEach(code -> listed.put(code, Opcodes.UNKNOWN));
        int slice = codes.codes(Place.IN_STACK, ENTROPY_AND_SLICE).findFirst().orElse(Opcodes.UNKNOWN);
        listed.put(Opcodes.ENTROPY_AND_SLICE, slice);
        listed.putAll(inStack);
        return new Opcodes(listed, bottom, slice);
    }

    /** Whether an in-stack action is about PSMHs or its NAS's place, or needs the 30 bits of Format D. */
    public static boolean isOnlyForNas(String name) {
        return List.of(
                        CodePoints.PSMH_START,
                        CodePoints.PSMH_END,
                        CodePoints.IOAM,
                        CodePoints.IOAM_DEX,
                        BuiltInActions.STACK_MANAGEMENT.name())
                .contains(name);
    }
}
