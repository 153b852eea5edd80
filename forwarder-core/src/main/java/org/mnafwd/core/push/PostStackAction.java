package org.mnafwd.core.push;

import org.mnafwd.core.action.ActionData;
import org.mnafwd.core.internal.Internal;

/** An action to push in a PSMH. */
@Internal
public record PostStackAction(int opcode, ActionData data) {}
