package org.mnafwd.daemon.telemetry;

import java.io.IOException;
import java.net.PortUnreachableException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Why a write failed, in words. The JDK's own message is often only the file's name. */
public final class Troubles {
    private Troubles() {}

    public static String of(IOException error) {
        return switch (error) {
            case NoSuchFileException _ -> "its directory does not exist";
            case AccessDeniedException _ -> "permission denied";
            case PortUnreachableException _ -> "nothing listens there";
            case FileSystemException refusal -> String.valueOf(refusal.getReason());
            default -> String.valueOf(error.getMessage());
        };
    }
}
