package org.mnafwd.io.capture;

import java.io.IOException;

/** Input that is cut short, corrupt or no capture at all. The message says where. */
public final class CaptureException extends IOException {
    private static final long serialVersionUID = 1;

    CaptureException(String message) {
        super(message);
    }
}
