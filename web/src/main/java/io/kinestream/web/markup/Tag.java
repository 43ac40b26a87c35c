package io.kinestream.web.markup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jsoup.nodes.Comment;
import org.jsoup.nodes.DataNode;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.DocumentType;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;

/**
 * An element of HTML, SVG or XML, to which more is added. Its text and its attributes' values are
 * always escaped, and there is no way to add markup from a string. Names come from the program.
 */
public final class Tag {
  /** What XML forbids, and the marks that would turn the text around them backwards. */
  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF\\u202A-\\u202E\\u2066-\\u2069&&[^\\n]]");

  private static final String GAP = "gap";

  private final Document document;
  private final Element element;

  /** A document's text before and after a place where more is written. */
  public record Halves(String before, String after) {}

  private Tag(Document document, Element element) {
    this.document = document;
    this.element = element;
  }

  /** A part of a page. */
  public static Tag html(String name) {
    return root(name, Parser.NamespaceHtml);
  }

  /** A drawing, for a page or a file of its own. */
  public static Tag svg() {
    return root("svg", Parser.NamespaceSvg);
  }

  public static Tag xml(String name) {
    return root(name, Parser.NamespaceXml);
  }

  /**
   * The body of a page that has no script and loads nothing.
   *
   * @param styleSheet the name of a resource in the owner's package, which adds to {@code
   *     document.css}
   */
  public static Tag page(String title, Class<?> owner, String styleSheet) {
    Tag html = html("html").with("lang", "en");
    html.document.prependChild(new DocumentType("html", "", ""));
    Tag head = html.add("head");
    head.add("meta").with("charset", "utf-8");
    head.add("meta")
        .with("name", "viewport")
        .with("content", "width=device-width, initial-scale=1");
    head.add("meta")
        .with("http-equiv", "Content-Security-Policy")
        .with("content", "default-src 'none'; style-src 'unsafe-inline'");
    head.add("title").text(title);
    head.add("style")
        .element
        .appendChild(
            new DataNode(resource(Tag.class, "document.css") + resource(owner, styleSheet)));
    return html.add("body");
  }

  private static String resource(Class<?> owner, String name) {
    try (InputStream in = requireNonNull(owner.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Tag root(String name, String namespace) {
    Document document = new Document(namespace, "");
    document.outputSettings().prettyPrint(false);
    if (!namespace.equals(Parser.NamespaceHtml)) {
      document.parser(Parser.xmlParser());
      document.outputSettings().syntax(Document.OutputSettings.Syntax.xml);
    }
    return new Tag(document, document.appendElement(name, namespace));
  }

  /** Adds an empty element at the end of this one, and returns the new one. */
  public Tag add(String name) {
    return new Tag(document, element.appendElement(name, element.tag().namespace()));
  }

  /**
   * Adds a part that a reader can fold away, and returns it. It stands after its {@code details},
   * whose own content browsers do not print.
   */
  public Tag addFold(String summary, boolean open) {
    add("details").flag("open", open).add("summary").text(summary);
    return add("div").styled("fold");
  }

  /** Adds a copy of another element, and returns this one. */
  public Tag include(Tag other) {
    element.appendChild(other.element.clone());
    return this;
  }

  /** Adds text, and returns this element. */
  public Tag text(String text) {
    element.appendText(printable(text));
    return this;
  }

  /** Sets an attribute, and returns this element. */
  public Tag with(String attribute, Object value) {
    element.attributes().put(attribute, printable(value.toString()));
    return this;
  }

  /** Sets an attribute from a format, whose numbers are written alike in every locale. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  public Tag withFormat(String attribute, String format, Object... values) {
    return with(attribute, String.format(Locale.ROOT, format, values));
  }

  /** Sets the class, unless it is empty. */
  public Tag styled(String classes) {
    return classes.isEmpty() ? this : with("class", classes);
  }

  /** Sets an attribute that has no value, such as {@code open}, if a condition holds. */
  public Tag flag(String attribute, boolean set) {
    element.attr(attribute, set);
    return this;
  }

  /** The whole document that this element belongs to. */
  public String write() {
    return document.outerHtml();
  }

  /** The same in two parts, so that more than fits in memory can be written after this element. */
  public Halves writeAround() {
    Comment gap = new Comment(GAP);
    element.after(gap);
    String[] halves = write().split("<!--" + GAP + "-->", 2);
    gap.remove();
    return new Halves(halves[0], halves[1]);
  }

  private static String printable(String text) {
    return UNPRINTABLE.matcher(text).replaceAll("\uFFFD");
  }
}
