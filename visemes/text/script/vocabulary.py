"""The words that tell directions and labels from speech.

English, Spanish and Basque share each list, since a script's directions are often not in the language of its lines.
"""

import unicodedata

from ...util.lists import word_set


def _verbs(text: str) -> frozenset[str]:
    """Each English verb's forms in -s and -ing. Some of the spellings are no words, which does no harm."""
    return frozenset(
        form
        for verb in text.split()
        for stem in (verb, verb.removesuffix("e"), verb + verb[-1])
        for form in (f"{verb}s", f"{verb}es", f"{verb[:-1]}ies", f"{stem}ing")
    )


_VOCAL = """sigh laugh chuckle giggle snicker cackle cough gasp groan grunt growl moan sob sniff sniffle snort scoff
gulp yawn sneeze hiccup whisper mutter mumble murmur scream shriek whimper wheeze inhale exhale stammer stutter pause"""
# Sounds of the voice, and notes to the actor. These are directions even in the middle of a sentence.
CUES = (
    _verbs(_VOCAL)
    | word_set(_VOCAL)
    | word_set(
        """beat laughter applause inaudible unintelligible indistinct crosstalk throat crying panting shouting yelling
        v.o o.s o.c cont'd v/o offscreen sfx sotto
        suspira suspiro suspiros suspirando ríe ríen riendo riéndose risa risas carcajada carcajadas tose tos tosiendo
        susurra susurro susurrando murmura murmurando solloza sollozos sollozando llorando gritando jadea jadeando
        gruñe gruñido resopla bosteza bostezo carraspea carraspeo estornuda pausa aplausos ininteligible
        hasperen hasperena hasperenka barre barrez barreak barreka algarak algaraka eztul eztula eztulka negarrez
        xuxurlatuz xuxurlaka xuxurla oihuka marmarka aharrausi aharrausika etena etenaldia isilunea txaloak"""
    )
)
# What a character or a thing does.
ACTIONS = _verbs(
    """nod shrug smile grin smirk wink wave bow frown glare stare glance blush shake roll lean enter exit hesitate sing
    hum whistle shout yell cry pant clap cheer tremble shiver shudder wince flinch blink gesture kneel slam creak knock
    ring rumble buzz beep spit swallow breathe interrupt facepalm hug pout"""
) | word_set(
    """clears looks turns points draws walks sits stands takes opens closes raises crosses picks puts hands leaves
    exeunt sonríe sonriendo asiente asintiendo niega encoge guiña saluda entra sale mira mirando señala señalando grita
    llora canta cantando duda dudando interrumpe suena suenan aclara levanta sienta acerca abre cierra irribarre
    irribarrez irribarrea kantari abesten sartzen irteten ateratzen begira begiratuz keinu"""
)
MANNERS = word_set(
    """aside angry angrily annoyed anxious ashamed bitter bitterly bored calm calmly cheerful cheerfully cold coldly
    confused curious deadpan dry dryly embarrassed excited excitedly firm firmly frightened furious gentle gently gruff
    gruffly happy happily hesitant hesitantly hushed impatient loud loudly nervous nervously quiet quietly relieved sad
    sadly sarcastic sarcastically scared serious shocked shy shyly slowly soft softly stern sternly surprised tired
    warm warmly weakly wearily worried breathless heavily deeply continued voice voiceover narration radio phone
    aparte enfadado enfadada enojado enojada furioso furiosa nervioso nerviosa triste asustado asustada sorprendido
    sorprendida irónico irónica cansado cansada serio seria alegre voz baja alta off profundamente ironía
    sarcasmo enfado tristeza miedo rabia calma
    haserre haserretuta urduri pozik harrituta beldurtuta nekatuta ahapeka ozen ahots baxuan apalean bere artean"""
)
SOUNDS = word_set(
    """music silence static noise thunder footsteps gunshot gunshots explosion siren door bell breath breaths sound
    crowd audience sot vo pkg nats música silencio ruido trueno pasos disparo disparos explosión puerta timbre garganta
    musika isiltasuna zarata trumoia urratsak atea"""
)
# Words that leave a direction a direction: "a long pause", "clears her throat".
FILLERS = word_set(
    """a an the and then with of in his her their he she they all both long short brief deep heavy small little slight
    awkward dramatic evil un una el la los las se su y con en de larga largo breve profundo bat luze luzea labur laburra
    sakon sakona eginez egiten du da eta"""
)
TOWARDS = word_set("to at a al hacia")
# They look like verbs or adverbs, but start asides.
NOT_ACTIONS = word_set(
    """yes always perhaps sometimes thanks besides nothing something anything everything including according during
    only really actually honestly seriously literally definitely absolutely probably hopefully obviously especially
    apparently finally basically mostly usually unfortunately fortunately exactly totally kidding joking unless plus
    los las nos tus mis sus dos tres más menos gracias pues antes entonces cuando obviamente realmente incluyendo"""
)
# After these, a starred word is a stressed part of the sentence.
SUBJECTS = word_set(
    """he she it who that you we they always never a the my your his her to is was are were be can will must should not
    don't please press click él ella que siempre nunca no un una"""
)
# The speaker and the listener, whom a direction or a heading seldom mentions.
PERSONAL = word_set(
    """i i'm i'll i've i'd me my we we're us our you you're you'll your yo mi mí te tú ti nos usted nosotros soy estoy
    tengo eres ni nik niri nire zu zuk zuri zure gu guk gure naiz zara gara dut duzu"""
)
# Prose that leads up to a quotation.
NARRATION = word_set(
    """said say says saying asked ask asks replied answered shouted whispered wrote write reads read type called and or
    the with of to he she i it they we you dijo dice di preguntó respondió gritó y que esan zuen eta"""
)

ROLES = word_set(
    """narrator speaker voice announcer host anchor presenter reporter correspondent interviewer interviewee moderator
    guest caller operator user assistant bot chatbot ai agent customer client player npc hero villain guard soldier
    captain commander sergeant general officer detective merchant shopkeeper vendor innkeeper bartender blacksmith
    villager farmer stranger traveler traveller wizard witch mage knight king queen prince princess lord lady sir priest
    elder bandit thief goblin orc ghost robot pilot doctor dr nurse patient teacher student professor waiter waitress
    clerk receptionist driver man woman boy girl child kid mother father mom mum dad mr mrs ms miss me
    narrador narradora voz locutor locutora presentador presentadora reportero reportera periodista corresponsal
    entrevistador entrevistadora invitado invitada usuario usuaria asistente agente cliente jugador jugadora guardia
    soldado capitán capitana mercader comerciante tendero posadero posadera tabernero herrero aldeano aldeana mago maga
    bruja caballero rey reina príncipe princesa anciano anciana doctora médico paciente profesor profesora alumno alumna
    camarero camarera hombre mujer chico chica niño niña madre padre mamá papá sr sra señor señora don doña
    narratzailea kontalaria ahotsa esataria aurkezlea kazetaria gonbidatua erabiltzailea laguntzailea bezeroa jokalaria
    zaindaria guardia soldadua kapitaina merkataria saltzailea errementaria sorgina erregea erregina medikua irakaslea
    ikaslea zerbitzaria gizona emakumea mutila neska haurra ama aita amona aitona"""
)
_GIVEN_NAMES = word_set(
    """aaron adam alex alice amy andrew ann anna anne ben beth bob carl carol charles charlie chloe chris claire dan
    daniel dave david ed eileen elena elizabeth ella emily emma eric eve fred george hannah harry helen henry jack jake
    james jane jason jen jennifer jessica jill jim joe john josh julia kate kevin laura leo liam lily linda lisa liz
    lucy luke mae mara marcus maria mark mary matt maya mia michael mike nina noah oliver olivia paul peter rachel
    robert ryan sally sam sara sarah sophie steve susan thomas tim tom tony zoe alberto alejandro ana andres antonio
    beatriz carlos carmen clara cristina diego eva fernando francisco isabel javier jorge jose juan lola lucia luis
    manuel marta miguel pablo paco paula pedro pepe pilar raul sergio sofia teresa ainhoa aitor amaia ander ane arantxa
    asier eneko gorka iker inaki irati itziar izaskun jon jone josu koldo leire maialen maite mikel miren nerea oihana
    patxi peio unai xabier"""
)
# What stands before a colon in prose, in a form or in a chat assistant's answer.
HEADINGS = word_set(
    """note notes notice warning caution danger attention alert error important remember reminder tip tips hint advice
    example examples answer question problem solution reason result results summary conclusion update breaking exclusive
    news live watch headline title subject re ps nb fyi tl todo source sources step steps chapter part section act scene
    episode lesson level stage phase day week rule rules option options plan item number goal objective mission quest
    task reward status name address date time price cost total location pros cons first second third next last finally
    also then now here look listen wait please sorry yes no ok okay well so but and or dear hello hi hey welcome thanks
    congratulations fact facts fun good bad bonus spoiler disclaimer edit translation meaning definition ingredients
    instructions directions bottom key one two three what why how when where who this that today tomorrow tonight monday
    tuesday wednesday thursday friday saturday sunday morning afternoon evening weather forecast menu myth truth verdict
    input output before after new quick easy simple true false correct wrong short game info beware imagine think say
    nota aviso advertencia atención cuidado peligro importante recuerda recuerde recordatorio consejo pista ejemplo
    respuesta pregunta problema solución motivo resultado resumen conclusión última último urgente exclusiva directo
    titular título asunto pd fuente paso capítulo parte acto escena lección nivel fase día regla opción objetivo misión
    tarea recompensa estado nombre dirección fecha hora horario precio lugar ventajas desventajas primero segundo
    tercero además mira oye escucha ojo sí bueno pero querido querida estimado estimada hola gracias dato ingredientes
    hoy mañana lunes martes miércoles jueves viernes sábado domingo oharra abisua kontuz adi arriskua errorea
    garrantzitsua gogoratu aholkua adibidea adibidez erantzuna galdera arazoa emaitza laburpena ondorioa azken izenburua
    gaia iturria urratsa kapitulua atala maila araua aukera helburua saria egoera izena helbidea data ordua ordutegia
    prezioa lekua lehenik gainera begira entzun bai ez kaixo gaur bihar astelehena asteartea asteazkena osteguna
    ostirala larunbata igandea"""
)


def is_given_name(word: str) -> bool:
    return unicodedata.normalize("NFD", word).encode("ascii", "ignore").decode() in _GIVEN_NAMES
