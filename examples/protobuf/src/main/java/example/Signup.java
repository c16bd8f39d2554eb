package example;

import com.google.protobuf.CodedInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Stands in for the class that protoc generates for you, so that the example needs no compiler.
 *
 * <pre>
 * message Signup {
 *   string worker = 1;
 *   string site = 2;
 *   repeated string skills = 3;
 *   bool cancelled = 4;
 * }
 * </pre>
 */
record Signup(String worker, String site, List<String> skills, boolean cancelled) {
  // A tag is a field's number and its wire type: 2 for a string, and 0 for a bool.
  private static final int WORKER = 1 << 3 | 2;
  private static final int SITE = 2 << 3 | 2;
  private static final int SKILLS = 3 << 3 | 2;
  private static final int CANCELLED = 4 << 3;

  static Signup parseFrom(byte[] bytes) throws IOException {
    CodedInputStream in = CodedInputStream.newInstance(bytes);
    String worker = "";
    String site = "";
    List<String> skills = new ArrayList<>();
    boolean cancelled = false;
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      switch (tag) {
        case WORKER -> worker = in.readStringRequireUtf8();
        case SITE -> site = in.readStringRequireUtf8();
        case SKILLS -> skills.add(in.readStringRequireUtf8());
        case CANCELLED -> cancelled = in.readBool();
        default -> in.skipField(tag);
      }
    }
    return new Signup(worker, site, skills, cancelled);
  }
}
