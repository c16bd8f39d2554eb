package io.coverstream.files;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables that one piece of evidence decides. In the text, a slash ends a line. */
class EvidenceTest {
  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
      # Flags that name the columns.
      Name,Can,Site/Ann,a;b,X/Bo,b,Y => node-column=Can => 1:a,b 2:b
      Name,Can/Ann,a;b/Bo,b => node-column=Can => 1:a,b 2:b
      Name,Can/Ann,a;b/Bo,b => node-column=2 => Ann:a,b Bo:b
      Name,nodes,Notes/Ann,a;b,/Bo,b,new => => 1:a,b 2:b
      id,Can,Site/e1,a;b,X/e2,c,Y => node-column=Can => e1:a,b e2:c
      Can,Who/a,Ann/b,Ann/a,Bo => edge-column=Who => Ann:a,b Bo:a
      Who,Can/Ann,a+b/Bo,b => node-column=2 list-separator=+ => Ann:a,b Bo:b
      Who,a,b,c/Ann,1,0,1/Bo,0,1,1 => node-column=2-3 => Ann:a Bo:b
      Who,a,b/Ann,1,0/Bo,1,1 => format=matrix node-column=b => Bo:b
      Job,Ann,Bo/a,1,0/b,1,1 => format=matrix node-column=Job => Ann:a,b Bo:b
      Role,a,b/r1,1,0/r2,1,1 => edge-column=Role => r1:a r2:a,b
      Who,a,b/Ann,1,3/Bo,2,2/Cy,3,1 => min-level=2 => Ann:b Bo:a,b Cy:a
      Name,Skill,Years/Ann,a,1/Ann,b,3/Bo,a,2 => min-level=2 => Ann:b Bo:a
      # Headings.
      Name,Date/Ann,2026-05-04/Ann,2026-05-05/Bo,2026-05-04 => => Ann:2026-05-04,2026-05-05 Bo:2026-05-04
      Name,Date,Role/Ann,2026-05-04,a/Ann,2026-05-04,b/Bo,2026-05-05,a => => Ann:a,b Bo:a
      group,member,role/g1,Ann,a/g1,Bo,a/g2,Ann,b => => g1:Ann,Bo g2:Ann
      id,item,qty/1,7,2/1,8,2/2,7,7 => => 1:7,8 2:7
      Name,item1,item2/Ann,1,0/Bo,1,1/Cy,0,1 => => Ann:item1 Bo:item1,item2 Cy:item2
      Name,Driver/Ann,yes/Bo,no/Cy,yes => => Ann:Driver Cy:Driver
      Name,Skill,Level/Ann,a,0/Bo,a,2/Bo,b,2 => => Bo:a,b
      Name,Staff ID,a,b/Ann,7,2,0/Bo,3,0,4/Cy,5,1,1 => => Ann:a Bo:b Cy:a,b
      Name,a,Count/Ann,1,0/Bo,0,1/Cy,1,1 => => Ann:a Bo:Count Cy:Count,a
      Name,Skills/Ann,first aid/Bo,first aid/Cy,key holder/Di,key holder/Ed,till work/Flo,till work => => Ann:first aid Bo:first aid Cy:key holder Di:key holder Ed:till work Flo:till work
      # Cells.
      Timestamp,Wer,a,b,c/2026-05-04 09:00,Ann,1,0,1/2026-05-04 09:05,Bo,0,1,0 => => 2026-05-04 09:00:a,c 2026-05-04 09:05:b
      Updated,,Role/2026-05-04 09:00,Ann,a/2026-05-04 09:01,Ann,b/2026-05-04 09:02,Bo,a => => Ann:a,b Bo:a
      Wer,Kann/Ann,1 2/Bo,2 3/Cy,3 1/Di,1 2 3 => => Ann:1,2 Bo:2,3 Cy:1,3 Di:1,2,3
      Name,Skills/Ann,a b;/Bo,c; => => Ann:a b Bo:c
      Name,a,b,c,Kaikki,Age/Ann,5,4,,2,31/Bo,,3,3,2,45/Cy,4,4,5,3,28/Di,2,,2,2,52 => => Ann:a,b Bo:b,c Cy:a,b,c Di:a,c
      Name,a,b,c,Total/Ann,1,0,0,1/Bo,0,1,0,1/Cy,0,0,1,1/Di,1,1,1,3 => => Ann:a Bo:b Cy:c Di:a,b,c
      Name,a,b,Total/Ann,1,0,1/Bo,1,1,2/Cy,0,1,1/Kaikki,2,2,4 => => Ann:a Bo:a,b Cy:b
      id,node/total,a/e2,b => => total:a e2:b
      id,nodes,site/e1,a;b,X/#,left,out/e2,a,Y => => e1:a,b e2:a
      a,b/#,old,row/a,c/b,c/a => => 1:a,b 2:a,c 3:b,c 4:a
      id,nodes/#,left,out,again/1,a;b/2,a => => 1:a,b 2:a
      Wer,a,b/#,left,out,again/1,x,/2,x,x/3,,x => => 1:a 2:a,b 3:b
      Spring rota//#,Name,a,b/1,Ann,x,/2,Bo,x,x => => 1:a 2:a,b
      Spring rota,,,/#,Name,a,b/,,,/4,Ann,x,/7,Bo,x,x/9,Cy,,x => => 4:a 7:a,b 9:b
      Spring rota//a,b/a/# left out/b/a,b/b => => 1:a,b 2:a 3:b 4:a,b 5:b
      first aid/# one/a,b/a/# two/b/a,b/b => => 1:first aid 2:a,b 3:a 4:b 5:a,b 6:b
      order,item,user,again/1,a,7,0/1,b,7,1/2,a,9,1 => => 1:a,b 2:a
      # Baskets that look a little like tables.
      2026-05-04,2026-05-05/2026-05-06,2026-05-07 => => 1:2026-05-04,2026-05-05 2:2026-05-06,2026-05-07
      Ann,a,b/Bo,a/Cy,b/Di,a,b => nodes=a,b => 1:a,b 2:a 3:b 4:a,b
      Ann,a,b/Bo,a/Cy,b/Di,a,b => min-degree=2 => 1:a,b 2:a 3:b 4:a,b
      a;b c|d/c|d => nodes=a;b,c|d => 1:a;b,c|d 2:c|d
      item/a/item/b => => 1:item 2:a 3:item 4:b
      skill set of ann/set of bo => => 1:ann,of,set,skill 2:bo,of,set
      a b # one, two/b c => => 1:a,b 2:b,c
      p,x/q,y/p,y/q,x => format=csv => 1:p,x 2:q,y 3:p,y 4:q,x
      """)
  void isReadAs(String text, String flags, String edges) {
    assertThat(String.join(" ", Read.text(text.replace('/', '\n'), split(flags)).edges()))
        .isEqualTo(edges);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
      Name,Date,Taito/Ann,2026-05-04,a/Ann,2026-05-04,b/Bo,2026-05-05,a => => cannot tell
      Updated,Member,Taito/2026-05-04 09:00,Ann,a/2026-05-04 09:01,Ann,b/2026-05-04 09:02,Bo,a => => cannot tell
      Slot,Ann,Bo/2026-05-04 09:00,1,0/2026-05-04 10:00,1,1 => => several ways
      Name,Skills/Ann,first aid/Bo,key holder => => several ways
      id,nodes/e1,"a,b;c"/e2,a;b => => commas
      Name,a,b/Ann,Trained,Untested/Bo,Trained,Trained => => may or may not count
      Name,a,b/Ann,?,/Bo,?,? => => may or may not count
      Who,a,b/Ann,1,0/Bo,0,1 => node-column=2-9 => there is no column
      Who,a,b/Ann,1,0/Bo,0,1 => node-column=3-2 => there is no column
      Ann,a,yes/Ann,b,no/Bo,a,yes => => column 3 holds
      """)
  void isRefusedBecause(String text, String flags, String cause) {
    Read.assertRefused(text.replace('/', '\n'), cause, split(flags));
  }

  @Test
  void pairsBesideAnotherColumnWithNoHeaderArePointedOut() {
    String pairs = "Ann,a,Oslo\nAnn,b,Oslo\nBo,a,Rome\nCy,b,Oslo\n";

    assertThat(Read.text(pairs).report()).contains("it may hold the edges' ids");
    assertThat(Read.text(pairs + "Cy,b,Rome\n").report()).doesNotContain("ids");
  }

  @Test
  void theReadingsOfRowsBelowATitleLeaveItOut() {
    String pairs = "Spring rota\n\nAnn,a\nAnn,b\nBo,a\nCy,b\nCy,a\n";

    assertThat(Read.offered(pairs))
        .allMatch(command -> command.contains("--skip 1"))
        .anyMatch(command -> command.contains("--format pairs"));
    assertThat(Read.text(pairs, "format=pairs", "no-header", "skip=1").edges())
        .containsExactly("Ann:a,b", "Bo:a", "Cy:a,b");
  }

  @Test
  void aFirstBasketIsNoTitleIfItsNodeOccursAgain() {
    assertThat(Read.offered("whole milk\n\na;b,c\nwhole milk,a\nb;c,a\n"))
        .isNotEmpty()
        .noneMatch(command -> command.contains("--skip"));
  }

  private static String[] split(String flags) {
    return flags == null ? new String[0] : flags.split(" ");
  }
}
