package org.mnafwd.daemon.run;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import org.mnafwd.io.linux.Libc;

/** Handles signals. The JDK's only API for that draws a warning that cannot be suppressed, so it is reached by name. */
public final class Signals {
    private static final int SIGHUP = 1;
    private static final int DEFAULT_ACTION = 0;

    private Signals() {}

    public static void onStop(Runnable task) {
        handle("TERM", task);
        handle("INT", task);
    }

    public static void onHangUp(Runnable task) {
        // The JVM will not handle a signal that it inherited as ignored, as it does under nohup.
        Libc.SIGNAL.call(SIGHUP, DEFAULT_ACTION);
        handle("HUP", task);
    }

    private static void handle(String name, Runnable task) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            MethodHandle run = MethodHandles.publicLookup()
                    .unreflect(Runnable.class.getMethod("run"))
                    .bindTo(task);
            signal.getMethod("handle", signal, handler)
                    .invoke(
                            null,
                            signal.getConstructor(String.class).newInstance(name),
                            MethodHandleProxies.asInterfaceInstance(
                                    handler, MethodHandles.dropArguments(run, 0, signal)));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this JDK cannot handle SIG" + name, e);
        }
    }
}
