package io.kinestream.web.markup;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;
import org.xml.sax.InputSource;

class TagTest {
  private static final String NAME = "<b x=\"1\">Tom & 'Jo' \uD83D\uDEB6</b><!--gap-->";

  @Test
  void textAndValuesStayTextInAPage() {
    Tag line = Tag.html("p").with("title", "\"><b>").text("<b>&amp;");
    line.add("i");
    assertThat(line.write())
        .isEqualTo("<p title=\"&quot;&gt;&lt;b&gt;\">&lt;b&gt;&amp;amp;<i></i></p>");
  }

  @Test
  void anXmlParserReadsBackWhatWasWritten() throws Exception {
    Tag root = Tag.xml("root").with("ignoreUnavailable", NAME);
    root.add("input").text(NAME + "\u00A0\0\u202E\uD83D");
    Element read =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(root.write())))
            .getDocumentElement();
    assertThat(read.getAttribute("ignoreUnavailable")).isEqualTo(NAME);
    assertThat(read.getFirstChild().getTextContent()).isEqualTo(NAME + "\u00A0\uFFFD\uFFFD\uFFFD");
  }

  @Test
  void aDrawingKeepsItsCaseAndItsTextInAPage() {
    Tag drawing = Tag.svg().with("viewBox", "0 0 1 1");
    drawing.add("title").text("</title>");
    assertThat(Tag.html("div").include(drawing).write())
        .isEqualTo("<div><svg viewBox=\"0 0 1 1\"><title>&lt;/title&gt;</title></svg></div>");
  }

  @Test
  void aDocumentIsDividedOnlyAfterTheElement() {
    Tag main = Tag.html("main");
    Tag first = main.add("p").with("title", NAME).text(NAME);
    main.add("hr");
    Tag.Halves halves = first.writeAround();
    assertThat(halves.after()).isEqualTo("<hr></main>");
    assertThat(halves.before() + halves.after()).isEqualTo(main.write());
  }
}
