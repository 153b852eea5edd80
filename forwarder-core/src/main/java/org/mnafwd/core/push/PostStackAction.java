package org.mnafwd.core.push;

import org.mnafwd.core.action.ActionData;

/** An action to push in a PSMH. */
public record PostStackAction(int opcode, ActionData data) {}
