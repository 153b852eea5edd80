package org.mnafwd.daemon.cli;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * One packet as tshark shows it with wireshark/mna.lua.
 *
 * @param protocols those from the first {@code mna} or {@code mpls} on
 * @param fields theirs, in the order shown
 */
record Dissected(List<String> protocols, List<Field> fields) {
    /** {@code at} is in bytes from the top of the stack, and {@code layer} is a position in {@code protocols}. */
    record Field(String name, String value, int at, int bytes, int layer) {
        int word() {
            return at / Integer.BYTES;
        }
    }

    /** Reads the output of {@code tshark -T pdml}. */
    static List<Dissected> allIn(String pdml) throws XMLStreamException {
        XMLStreamReader xml = XMLInputFactory.newDefaultFactory().createXMLStreamReader(new StringReader(pdml));
        List<Dissected> packets = new ArrayList<>();
        int top = 0;
        while (xml.hasNext()) {
            if (xml.next() != XMLStreamReader.START_ELEMENT
                    || xml.getLocalName().equals("pdml")) {
                continue;
            }
            if (xml.getLocalName().equals("packet")) {
                packets.add(new Dissected(new ArrayList<>(), new ArrayList<>()));
                continue;
            }
            Dissected packet = packets.getLast();
            String name = attribute(xml, "name", "");
            int at = Integer.parseInt(attribute(xml, "pos", "0"));
            // Expert info of the malformed group has a protocol of its own, in the midst of the fields.
            boolean isProtocol = xml.getLocalName().equals("proto") && !name.equals("_ws.malformed");
            if (isProtocol && (!packet.protocols.isEmpty() || name.matches("mna|mpls"))) {
                top = packet.protocols.isEmpty() ? at : top;
                packet.protocols.add(name);
            } else if (!packet.protocols.isEmpty()) {
                packet.fields.add(new Field(
                        name,
                        attribute(xml, "show", ""),
                        at - top,
                        Integer.parseInt(attribute(xml, "size", "0")),
                        packet.protocols.size() - 1));
            }
        }
        return packets;
    }

    private static String attribute(XMLStreamReader xml, String name, String otherwise) {
        return Objects.requireNonNullElse(xml.getAttributeValue(null, name), otherwise);
    }

    /** The fields of the outermost stack, without any in its payload. */
    Stream<Field> own() {
        return fields.stream().filter(field -> field.layer() == 0);
    }

    List<String> values(String name) {
        return fields.stream()
                .filter(field -> field.name().equals(name))
                .map(Field::value)
                .toList();
    }
}
