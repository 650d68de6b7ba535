export { default } from "../models/layout";
