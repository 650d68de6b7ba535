/** Words that are common in the names of tables and columns. A name that is one of them is never split. */
export const COMMON_WORDS = new Set(
  `id to of no on by at up in ip
  access account action active activity actual added additional address adjustment admin agent alert alias allocation
  alternate amount answer app application approval approved archive area article assembly asset assigned assignment
  attachment attribute audit auth author availability available average balance bank base batch begin bill billing bin
  birth block blog body bonus book booking box branch brand budget building bundle business buyer cable calendar call
  campaign cancel capacity card carrier cart case cash catalog category center change changed channel charge chart check
  child choice circuit city claim class client close closed cluster code collection color column comment commission
  company completed component condition config confirmation connection console contact content context contract cost
  count country county coupon course create created creation credit culture currency current custom customer cycle data
  date day default deleted delivery demographics department description destination detail device discount display
  district document domain done draft due duration edit email employee enabled end entity entry error event exchange
  exp expected expense expiration expiry export extension external family fax fee field file filter finance finished
  first flag folder form format free freight frequency front full function gender global goods grade gross group header
  height hire history home host hour house illustration image import index info input insurance interface internal
  inventory invoice issue item job journal key label language large last lead leave ledger length lesson level license
  limit line link list local location log login long machine mail main make manager manufacture manufacturer map marital
  material max measure media meeting member membership menu message method middle min minimum maximum mobile model modified
  module money month name national net network new next node note notification number object offer office old online open
  operation option order organization outlet output owner package page paid panel parent part partner password path pay
  payment percent period permission person phone photo plan platform point policy pool port position post postal power
  preferred prefix price primary priority process product production profile project promotion property provider province
  purchase purchasing qty quantity question queue quota quote rack range rate rating rear reason receipt received record
  reference refund region registration rejected relation release rental reorder report request required reservation
  resource response result return review revision role room route routing row rule safety salaried salary sale schedule
  scheduled school score scrap scrapped search section sell sequence serial server service session setting shift ship
  shipment shipped shipping shop shopping short sick site size sort source special staff stage standard start state
  status step stock stocked storage store street student style subject subscription summary supplier support system table
  tag target task tax teacher team template tenant term termination territory test text ticket time title token topic
  total track tracking transaction transfer type unit update updated upload url usage user vacation valid value variant
  vehicle vendor version view virtual visit volume warehouse web week weight wish work year ytd zip zone
  barcode billboard checkbook checklist checkout checkpoint database dateline daytime filename freelance household
  hostname keynote keyword login logout longitude metadata notebook online pageant password payday payload payroll
  postcode shipyard subcategory subtotal superuser textbook timeline timestamp timetable username weblog webpage website
  weekday weekend workbook workday workflow workgroup workshop workspace lineup onboarding portal`.split(
    /\s+/,
  ),
);
