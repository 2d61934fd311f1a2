package io.unmix.internal.format.sidecar;

import io.unmix.internal.format.text.Nesting;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** An element of a metadata file. Names match in any letter case and any namespace. */
public record Xml(Element element) {
  /** The root of a file, which may not refer to other files. */
  public static Xml read(Location file) throws IOException {
    String text = Text.decode(file.readAll(Limits.HEADER_BYTES, "a metadata file"));
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setAttribute("jdk.xml.maxElementDepth", Nesting.LIMIT);
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      return new Xml(
          builder.parse(new InputSource(new StringReader(text.strip()))).getDocumentElement());
    } catch (SAXException | ParserConfigurationException e) {
      throw file.refuse(
          "the XML is damaged or truncated. Copy it again, or move it away to read the image without it",
          e);
    }
  }

  /** The elements of a name directly inside it. */
  public List<Xml> children(String name) {
    return named(element.getChildNodes(), name);
  }

  /** The first element of a name at any depth. */
  public Optional<Xml> descendant(String name) {
    return descendants(name).stream().findFirst();
  }

  /** The elements of a name at any depth. */
  public List<Xml> descendants(String name) {
    return named(element.getElementsByTagName("*"), name);
  }

  private static List<Xml> named(NodeList nodes, String name) {
    return IntStream.range(0, nodes.getLength())
        .mapToObj(nodes::item)
        .filter(
            node ->
                node instanceof Element
                    && name.equalsIgnoreCase(node.getNodeName().replaceFirst(".*:", "")))
        .map(node -> new Xml((Element) node))
        .toList();
  }

  /** Its own text. */
  public String text() {
    return element.getTextContent().strip();
  }

  /** The text of a child; empty if there is none. */
  public String text(String child) {
    return children(child).stream().findFirst().map(Xml::text).orElse("");
  }

  /** Empty if there is none. */
  public String attribute(String name) {
    return element.getAttribute(name).strip();
  }
}
