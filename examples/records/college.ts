import type { AddRecords, Example } from "../../lib/schema/example";
import blueprint from "../college.json";
import { daysAgo, Dice, times } from "../dice";
import { emailOf, fullNames, list } from "../names";

/** Each exam is to be passed before the next. */
const COURSES = {
  Mathematics: list("Linear algebra, Calculus, Probability, Numerical methods"),
  Biology: list("Cell biology, Genetics, Field ecology"),
  History: list("Reading sources, The medieval town, Trade and empire"),
  Architecture: list("Freehand drawing, Structures, Housing studio"),
};

const TALKS = list(
  "What bees know about geometry, Maps that were wrong, Building with earth, A short history of zero, " +
    "Life under the ice, Why bridges hum, The salt road, Counting birds by ear",
);

const SOCIETIES = list(
  "Chess, Choir, Climbing, Debating, Drama, Film, Gardening, Robotics, Rowing, Student radio",
);

async function addCourses(add: AddRecords, dice: Dice): Promise<void> {
  for (const [name, subjects] of Object.entries(COURSES)) {
    const [course] = await add("course", [{ name, credits: 6 * subjects.length }]);
    const exams = await add(
      "exam",
      subjects.map((subject, term) => ({
        name: subject,
        course,
        held_on: daysAgo(dice.between(20, 30) - 40 * term),
      })),
    );
    await add(
      "prerequisite",
      exams.slice(1).map((exam, index) => ({ exam, first: exams[index] })),
    );
  }
}

async function addStudents(
  add: AddRecords,
  dice: Dice,
  names: string[],
  professors: string[],
): Promise<string[]> {
  const enrol = (name: string) => ({
    name,
    email: emailOf(name),
    degree: dice.pick(["bachelor", "bachelor", "bachelor", "master", "master", "doctor"]),
  });
  const older = await add("student", names.slice(0, 20).map(enrol));
  const younger = await add(
    "student",
    names.slice(20).map((name) => ({
      ...enrol(name),
      friends: dice.some(older, dice.between(1, 3)),
      follows: dice.some(older, dice.between(0, 2)),
    })),
  );
  const students = [...older, ...younger];
  await add(
    "supervision",
    students.flatMap((student) =>
      dice
        .some(professors, dice.between(1, 2))
        .map((professor) => ({ student, professor, tested: dice.chance(55) })),
    ),
  );
  await add(
    "point",
    students.flatMap((student) => times(dice.between(0, 4), () => ({ student, value: dice.between(2, 5) }))),
  );
  await add(
    "library_card",
    dice.some(students, 32).map((student) => ({ student })),
  );
  return students;
}

async function addCampusLife(
  add: AddRecords,
  dice: Dice,
  students: string[],
  guests: string[],
): Promise<void> {
  const pairs = await add(
    "pair",
    times(8, (index) => ({ a: students[2 * index], b: students[2 * index + 1] })),
  );
  await add("photo", [
    ...list("Open day, First prize, Field trip, In the reading room, Rowing final").map((caption) => ({
      caption,
      person: dice.pick(students),
    })),
    ...pairs.map((pair, index) => ({ caption: `At lab bench ${index + 1}`, pair })),
  ]);
  await add(
    "event",
    times(24, (index) => ({
      place: dice.pick(["Great hall", "Old library", "Courtyard"]),
      kind: dice.pick(["lecture", "concert"]),
      held: daysAgo(170 - 7 * index),
      attendance: dice.between(25, 240),
    })),
  );
  const speakers = await add(
    "speaker",
    guests.map((name) => ({ name })),
  );
  // The last two have yet to speak.
  await add(
    "talk",
    TALKS.map((title, index) => ({
      title,
      speaker: dice.pick(speakers.slice(0, -2)),
      held_on: daysAgo(120 - 14 * index),
    })),
  );
  const societies = await add(
    "name",
    SOCIETIES.map((name) => ({ name })),
  );
  // The formula of `change` compares these two days.
  await add(
    "amount",
    societies.flatMap((name) =>
      ["2026-01-01", "2026-02-01"].map((on) => ({ name, on, value: dice.between(18, 30) })),
    ),
  );
}

/** A small college: exams that build on each other, and students who are related in many ways. */
export const college: Example = {
  blueprint,
  async populate(add) {
    const dice = new Dice(1364);
    const names = fullNames(dice, 54);
    await addCourses(add, dice);
    const professors = await add(
      "professor",
      names.splice(0, 7).map((name) => ({ name, email: emailOf(name) })),
    );
    const guests = names.splice(0, 7);
    await addCampusLife(add, dice, await addStudents(add, dice, names, professors), guests);
  },
};
