package example;

import io.coverstream.core.Assignment;
import io.coverstream.core.Coloring;
import java.util.List;

/** Puts workers in shifts as they arrive, with Coverstream's core and no other library. */
public final class Shifts {
  private Shifts() {}

  public static void main(String[] args) {
    Coloring shifts = Coloring.ofNodes(List.of("keys", "first-aid", "spanish")).build();
    signUp(shifts, "Ann", "keys", "first-aid");
    signUp(shifts, "Bo", "keys");
    signUp(shifts, "Cy", "spanish");
    signUp(shifts, "Dee", "first-aid", "spanish");
    System.out.println("Shifts: " + shifts.covers() + ", of at most " + shifts.minDegree());
  }

  private static void signUp(Coloring shifts, String worker, String... skills) {
    Assignment given = shifts.color(List.of(skills));
    String verb = given.completesCover() ? "completes" : "joins";
    System.out.println(worker + " " + verb + " shift " + given.color());
  }
}
