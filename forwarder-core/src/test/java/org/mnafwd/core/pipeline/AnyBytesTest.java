package org.mnafwd.core.pipeline;

import static org.mnafwd.core.testing.Packets.customerFrame;
import static org.mnafwd.core.testing.Packets.frame;
import static org.mnafwd.core.testing.Packets.ipv4;
import static org.mnafwd.core.testing.Packets.ipv6;
import static org.mnafwd.core.testing.Packets.packet;
import static org.mnafwd.core.testing.Packets.taggedFrame;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.mnafwd.core.testing.Mutations;
import org.mnafwd.core.testing.Samples;

/** Short seeded runs of {@link PipelineFuzzer}, which holds the assertions. */
class AnyBytesTest {
    @Property(seed = "1", tries = 2000)
    void randomBytesAreHarmless(@ForAll @Size(max = 120) byte[] input) {
        PipelineFuzzer.fuzzerTestOneInput(input);
    }

    @Property(seed = "2", tries = 200)
    void damagedPacketsAreHarmless(@ForAll long seed) {
        Random random = new Random(seed);
        List<byte[]> samples = Samples.mplsPackets();
        for (int i = 0; i < 200; i++) {
            int port = random.nextBoolean() ? 0 : random.nextInt(PipelineFuzzer.PORTS.size());
            byte[] mpls = samples.get(random.nextInt(samples.size()));
            byte[] valid = switch (PipelineFuzzer.PORTS.get(port).name()) {
                case "in" -> mpls;
                case "west" -> frame(mpls);
                case "filtered" -> taggedFrame(10, frame(mpls));
                case "host" -> packet(random.nextBoolean() ? ipv4() : ipv6());
                default -> packet(customerFrame());
            };
            byte[] damaged = Mutations.of(valid, random);
            PipelineFuzzer.fuzzerTestOneInput(ByteBuffer.allocate(2 + damaged.length)
                    .put((byte) random.nextInt())
                    .put((byte) (port + PipelineFuzzer.PORTS.size() * random.nextInt(3)))
                    .put(damaged)
                    .array());
        }
    }
}
