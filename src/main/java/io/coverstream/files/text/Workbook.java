package io.coverstream.files.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Streams a sheet of an .xlsx workbook as CSV, one line for each row, so that it reads as one. */
final class Workbook implements Closeable {
  static final long MAX_BYTES = 512L << 20;

  private static final int MAX_ROWS = 1 << 20;
  private static final int LAST_DAY = 2_958_466;
  private static final MathContext SHOWN_DIGITS = new MathContext(15);

  private final InputFile input;
  private final ReadableWorkbook book;

  /** A zip archive's index is at its end, so the stream is copied to a file first. */
  Workbook(InputFile input, InputStream in) throws IOException {
    this.input = input;
    Path copy = Files.createTempFile("coverstream", ".tmp");
    try {
      try (OutputStream out = Files.newOutputStream(copy)) {
        copy(in, out, MAX_BYTES);
      }
      this.book = open(copy);
    } finally {
      // Where an open file cannot be deleted, it goes when the JVM ends.
      if (!copy.toFile().delete()) {
        copy.toFile().deleteOnExit();
      }
    }
  }

  private ReadableWorkbook open(Path file) {
    try (ZipFile zip = ZipFile.builder().setPath(file).get()) {
      // The sizes in the index may be false, so each part is unpacked and counted.
      long room = MAX_BYTES;
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        try (InputStream part = zip.getInputStream(entry)) {
          room -= copy(part, OutputStream.nullOutputStream(), room);
        }
      }
      boolean styled = zip.getEntry("xl/styles.xml") != null;
      return new ReadableWorkbook(file.toFile(), new ReadingOptions(styled, false));
    } catch (IOException | RuntimeException e) {
      throw damaged(e);
    }
  }

  private long copy(InputStream in, OutputStream out, long room) throws IOException {
    long bytes = IOUtils.copyLarge(in, out, 0, room + 1);
    if (bytes > room) {
      throw input.fault("unpacks to more than {} MB; save the sheet as CSV", MAX_BYTES >> 20);
    }
    return bytes;
  }

  private InputException damaged(Exception e) {
    return e instanceof InputException fault
        ? fault
        : input.fault(
            "is a zip archive but not a sound Excel workbook ({}); unpack it, or save the sheet as CSV",
            Messages.cause(e));
  }

  /** Returns the sheet that the user named or numbered, or else the only one that shows cells. */
  String choose() {
    List<String> names = book.getSheets().map(Sheet::getName).toList();
    String given = input.get(Flag.SHEET);
    if (given != null) {
      return Stream.concat(
              names.stream().filter(given::equalsIgnoreCase),
              names.stream().filter(name -> given.equals("" + (names.indexOf(name) + 1))))
          .findFirst()
          .orElseThrow(() -> input.fault("has no sheet '{}' among {}", given, Messages.all(names)));
    }
    List<String> shown =
        book.getSheets()
            .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
            .map(Sheet::getName)
            .filter(this::hasCells)
            .toList();
    if (shown.size() == 1) {
      return shown.get(0);
    }
    throw input
        .fault(
            "has {sheet} with cells, among {}; --sheet chooses one",
            shown.size(),
            Messages.all(names))
        .or(Flag.SHEET, (shown.isEmpty() ? names : shown).toArray());
  }

  private boolean hasCells(String sheet) {
    Lines lines = new Lines(sheet);
    while (lines.width == 0 && lines.hasMoreElements()) {
      lines.nextElement();
    }
    return lines.width > 0;
  }

  InputStream csv(String sheet) {
    return new SequenceInputStream(new Lines(sheet));
  }

  /** Returns a number as a spreadsheet shows it, and a date as ISO 8601. */
  private static String text(@Nullable Cell cell) {
    if (cell == null || !(cell.getValue() instanceof BigDecimal number)) {
      return cell == null ? "" : cell.getText();
    }
    String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
    // The calendar of a spreadsheet ends with the year 9999.
    boolean day = number.signum() >= 0 && number.doubleValue() < LAST_DAY;
    if (day && format.replaceAll("\"[^\"]*\"|\\[[^]]*]|\\\\.", "").matches("(?i).*[dmyh].*")) {
      String date = cell.asDate().toString().replace('T', ' ');
      return number.doubleValue() < 1 ? date.substring(11) : date.replaceFirst(" 00:00$", "");
    }
    BigDecimal shown = number.round(SHOWN_DIGITS).stripTrailingZeros();
    return Math.abs(shown.scale()) < 100 ? shown.toPlainString() : shown.toString();
  }

  @Override
  public void close() throws IOException {
    book.close();
  }

  @SuppressWarnings("JdkObsolete") // SequenceInputStream takes nothing else.
  private final class Lines implements Enumeration<InputStream> {
    private final Iterator<Row> rows;
    private int line;
    private int width;

    Lines(String sheet) {
      try {
        rows = book.findSheet(sheet).orElseThrow().openStream().iterator();
      } catch (IOException | RuntimeException e) {
        throw damaged(e);
      }
    }

    @Override
    public boolean hasMoreElements() {
      try {
        return rows.hasNext();
      } catch (RuntimeException e) {
        throw damaged(e);
      }
    }

    @Override
    public InputStream nextElement() {
      Row row = rows.next();
      List<String> cells = row.stream().map(cell -> text(cell).strip()).toList();
      width = Math.max(width, RowReader.width(cells));
      int gap = Math.max(0, Math.min(row.getRowNum(), MAX_ROWS) - line - 1);
      line += gap + 1;
      StringBuilder csv = new StringBuilder("\n".repeat(gap));
      for (int c = 0; c < width; c++) {
        String cell = c < cells.size() ? cells.get(c).replace("\"", "\"\"") : "";
        csv.append(c == 0 ? "\"" : ",\"")
            .append(cell.replaceAll("\\R", RowReader.BREAK))
            .append('"');
      }
      return new ByteArrayInputStream(csv.append('\n').toString().getBytes(UTF_8));
    }
  }
}
