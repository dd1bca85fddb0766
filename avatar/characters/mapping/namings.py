"""What riggers call each morph, in lower case and without separators or sides. The best name comes first.

`a+b` is two morphs that act together, and `a*0.5` is one at half strength.
"""

# Oculus, Ready Player Me, VRChat, Rocketbox, VRM and VRoid; then Character Creator's direct set, Daz, Preston Blair,
# VALID and MMD; last, Character Creator's lip shapes, which leave the opening to the jaw.
VISEMES = {
    "sil": "sil silence vnone",
    "PP": "pp bmp mbp mpb pbm bpm pmb mpbup+mpbdown+mpb m mm p explosive mouthplosive mthclose ん",
    "FF": "ff fv f dentallip",
    "TH": "th dh",
    "DD": "dd tldn td t d etc cdgknrsthyz",
    "kk": "kk kghng kg k",
    "CH": "ch chj shch sh affricate",
    "SS": "ss sz s",
    "nn": "nn n l tldn",
    "RR": "rr r er",
    "aa": "aa a ah ai aah aeaa あ ア",
    "E": "e eh ae axe ee え エ",
    "I": "ih i ii iy tdi ee い イ",
    "O": "oh o ow ao aoa お オ",
    "U": "ou u uu uw woo oo ooh uwu wq w う ウ",
}
# VALID's `mpb` is on the teeth, and joins the lips' two halves.
LIP_SHAPES = {
    "TH": "lipopen*0.6+tongueout*0.5",
    "DD": "lipopen*0.6+wide*0.2+tongueup*0.7",
    "kk": "lipopen*0.5+open*0.2+tongueraise*0.6",
    "SS": "lipopen*0.7+wide*0.45",
    "nn": "lipopen*0.45+tongueup*0.8",
    "RR": "tight*0.5+affricate*0.3",
    "aa": "open+lipopen*0.3",
    "E": "wide*0.6+open*0.4+lipopen*0.4",
    "I": "wide*0.9+lipopen*0.5",
    "O": "tighto*0.8+open*0.5",
    "U": "tighto*0.6+tight*0.5",
}
# Naming schemes that give short names another meaning. A scheme applies only if a mesh has all the names in its first
# field.
CODES = (
    # Rhubarb and Hanna-Barbera
    ("a b c d e f", {"sil": "x", "PP": "a", "FF": "g", "DD": "b", "kk": "b", "SS": "b", "nn": "h b", "aa": "d",
                     "E": "c", "I": "b", "O": "e", "U": "f"}),
    # Azure and SAPI
    ("viseme2 viseme21", {"sil": "viseme0", "PP": "viseme21", "FF": "viseme18", "TH": "viseme17", "DD": "viseme19",
                          "kk": "viseme20", "CH": "viseme16", "SS": "viseme15", "nn": "viseme14", "RR": "viseme13",
                          "aa": "viseme2", "E": "viseme4", "I": "viseme6", "O": "viseme8", "U": "viseme7"}),
    # Oculus by number
    ("viseme10 viseme14", {viseme: f"viseme{number}" for number, viseme in enumerate(VISEMES)}),
)  # fmt: skip
# The default character's, and VALID's.
TONGUE = {
    "TH": "tongueth outmiddletg*0.35",
    "DD": "tonguedd lllintg*0.6",
    "kk": "tonguekk",
    "nn": "tonguenn lllintg*0.8",
    "RR": "tonguerr rrrintg*0.6",
}

# Each shape's own ARKit name comes before these. They are from Character Creator, Daz, Mixamo Fuse, Meta, Vive,
# Unified Expressions, MetaHuman, Hubs, VALID, VRoid and MMD. MetaHuman has each lip shape in quarters: `u` is the upper
# lip and `d` the lower.
SHAPES = {
    "eyeBlink": "eyesblink blink blinking eyeclosed eyesclosed eyeclose eyesclose closeeye closeeyes eyelidclose "
    "eyelidsclosed まばたき 瞬き",
    "eyeLookDown": "eyeslookdown lookdown eyedown eyesdown",
    "eyeLookUp": "eyeslookup lookup eyeup eyesup",
    "eyeLookIn": "eyein",
    "eyeLookOut": "eyeout",
    "eyeSquint": "eyessquint eyesquintinner squint lidtightener eyenarrow",
    "eyeWide": "eyeswide eyewiden upperlidraiser eyesurprised*0.7 eyeopen*0.7 びっくり*0.7",
    "jawOpen": "jawdrop mergedopenmouth mouthopen*1.6 openmouth*1.6 mouthflap*1.6 openjaw jawdown open*1.8 talk*1.8 "
    "talking*1.8 "
    "speak*1.8 mouth*1.8 jaw",
    "jawForward": "jawfront jawfwd jawthrust",
    "mouthClose": "mouthclosed lipstoward mouthlipstogetheru+mouthlipstogetherd "
    "mlipstogetherjopenu+mlipstogetherjopend",
    "mouthFunnel": "lipfunnel lipsfunnel mouthfunnelup+mouthfunneldown mouthfunnelupper+mouthfunnellower "
    "lipfunnelupper+lipfunnellower mouthfunnelu+mouthfunneld mouthpuckeropen mouthoshape",
    "mouthPucker": "lippucker lipspucker mouthpuckerup+mouthpuckerdown lippuckerupper+lippuckerlower mouthpout "
    "mouthlipspurseu+mouthlipspursed+mouthlipstowardsu*0.4+mouthlipstowardsd*0.4 mouthnarrow pucker kiss",
    "mouthSmile": "mouthsmilesimple smileclose lipcornerpuller mouthcornerpull mthfun smile にやり 口角上げ",
    "mouthFrown": "mouthsad lipcornerdepressor mouthcornerdepress mthangry frown 口角下げ",
    "mouthDimple": "dimpler",
    "mouthStretch": "lipstretcher lipsstretch mouthwiden mouthwide",
    "mouthRollLower": "mouthrollinlower mouthbottomlipunder lipsucklower lowerlipin mouthlowerinside "
    "mouthlowerliprollin",
    "mouthRollUpper": "mouthrollinupper mouthtoplipunder lipsuckupper upperlipin mouthupperinside mouthupperliprollin",
    "mouthShrugLower": "mouthraiserlower chinraiser jawchinraised",
    "mouthShrugUpper": "mouthraiserupper jawchinraiseu",
    "mouthPress": "lippressor mouthlipspress mouthpressu+mouthpressd",
    "mouthLowerDown": "mouthdownlower mouthbottomlipdown lowerlipdown lowerlipdepressor mouthlowerlipdepress",
    "mouthUpperUp": "mouthupupper mouthtoplipup upperlipup upperlipraiser mouthupperlipraise",
    "browDown": "browsdown browdrop browlowerer eyebrowdown eyebrowsdown brwangry 怒り",
    "browInnerUp": "browraiseinner innerbrowraiser browraisein browinnerupdown brwsorrow*0.6 困る*0.6 browup",
    "browOuterUp": "browraiseouter outerbrowraiser browouterupdown outerbrowup browsup browup browraise eyebrowup "
    "eyebrowsup eyebrowraise eyebrowsraise brwsurprised 上",
    "cheekPuff": "cheekblow mouthcheekblow",
    "cheekSquint": "eyecheekraise cheekraise cheekraiser eyejoy*0.3 笑い*0.3",
    "noseSneer": "nosewrinkler nosewrinkle nosescrunch",
    "tongueOut": "",
}
# Here a side is the direction, and no longer tells which eye.
DIRECTIONS = {
    "eyeLookOutLeft": "eyellookl eyeslookleftl eyelookleftl eyeleftleft",
    "eyeLookInLeft": "eyellookr eyeslookrightl eyelookrightl eyeleftright",
    "eyeLookOutRight": "eyerlookr eyeslookrightr eyelookrightr eyerightright",
    "eyeLookInRight": "eyerlookl eyeslookleftr eyelookleftr eyerightleft",
    "jawLeft": "jawleft jawl leftjaw ljaw",
    "jawRight": "jawright jawr rightjaw rjaw",
    "mouthLeft": "mouthleft mouthl leftmouth lmouth",
    "mouthRight": "mouthright mouthr rightmouth rmouth",
}
BOTH_EYES = {
    "Left": "eyeslookleft eyelookleft lookleft eyesleft",
    "Right": "eyeslookright eyelookright lookright eyesright",
}
# The morph for a positive angle, and the one for a negative angle.
HEAD = {
    "headYaw": ("headleft headturnleft headturnl headyawleft", "headright headturnright headturnr headyawright"),
    "headPitch": ("headdown headturndown headpitchdown", "headup headturnup headpitchup"),
    "headRoll": ("headrollright headtiltright headtiltr", "headrollleft headtiltleft headtiltl"),
}
EMOTIONS = {
    "happy": "happy happiness joy relaxed fun",
    "sad": "sad sadness sorrow",
    "angry": "angry anger",
}

# Words that may stand around a short name without changing its sense.
PREFIXES = {
    "aa", "all", "blend", "blendshape", "bs", "ctrl", "e", "expression", "expressions", "expr", "face", "facial",
    "facs", "fcl", "head", "key", "lip", "lips", "lipsync", "morph", "mouth", "mth", "oculus", "ovr", "ph", "phoneme",
    "pose", "shape", "shapes", "sk", "sync", "t", "target", "teeth", "v", "vi", "vis", "viseme", "visemes", "vrc",
    "vrm", "vsm", "vowel",
}  # fmt: skip
SUFFIXES = {"bs", "geo", "h", "key", "mesh", "mix", "morph", "pose", "shape", "target", "viseme"}
