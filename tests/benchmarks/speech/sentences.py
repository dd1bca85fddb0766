"""Sentences for the voices to say. Nothing was tuned on them, and they have no numbers or names to misspell."""

import re

_TEXTS = {
    "en": """The children left their bicycles in the yard. I found your wallet on the kitchen floor.
    Who opened the window last night? The river has risen again since yesterday. She never answered my last message.
    We are going to the mountains on Friday. Take your hands off that box! His father works at the hospital now.
    The shop was closed when we got there. Did you hear that noise upstairs? I have read this book three times.
    After the storm, the streets were full of branches. They gave the job to somebody else.
    The soup is getting cold on the table. You promised to be here before dark. A small dog followed us to the station.
    Where have you put my blue jacket? The lights went out during the second song. This is the house where I was born.
    Tell them to wait outside for a minute. The plane landed an hour ago. My sister is having a baby in the spring.
    There was nothing left in the drawer. Can we talk about it tomorrow? The teacher wants to see both of us.
    He kept the ticket in his pocket all day. If it rains, the game will start later. I think the engine has stopped.
    Everyone in the village knows the story. What a strange thing to say!""",
    "es": """Los niños dejaron las bicicletas en el patio. Encontré tu cartera en el suelo de la cocina.
    ¿Quién abrió la ventana anoche? El río ha vuelto a crecer desde ayer. Nunca contestó a mi último mensaje.
    El viernes nos vamos a la montaña. ¡Quita las manos de esa caja! Su padre trabaja ahora en el hospital.
    La tienda estaba cerrada cuando llegamos. ¿Has oído ese ruido arriba? He leído este libro muchas veces.
    Después de la tormenta, las calles estaban llenas de ramas. Le dieron el trabajo a otra persona.
    La sopa se está enfriando en la mesa. Prometiste llegar antes de la noche. Un perro pequeño nos siguió hasta casa.
    ¿Dónde has puesto mi chaqueta azul? Las luces se apagaron durante la canción. Esta es la casa donde nací.
    Diles que esperen fuera un momento. El avión aterrizó hace un rato. Mi hermana tendrá un niño en primavera.
    No quedaba nada en el cajón. ¿Podemos hablar de eso mañana? La profesora quiere hablar con nosotros.
    Guardó el billete en el bolsillo todo el día. Si llueve, el partido empezará más tarde.
    Creo que el motor se ha parado. Todo el pueblo conoce la historia. ¡Qué cosa tan rara!""",
    "eu": """Haurrek bizikletak patioan utzi dituzte. Zure diru zorroa sukaldean aurkitu dut.
    Nork ireki zuen leihoa bart? Ibaia berriro hazi da atzotik. Ez zion nire azken mezuari erantzun.
    Ostiralean mendira joango gara. Kendu eskuak kutxa horretatik! Bere aitak ospitalean lan egiten du orain.
    Denda itxita zegoen iritsi ginenean. Entzun duzu zarata hori? Liburu hau askotan irakurri dut.
    Ekaitzaren ondoren, kaleak adarrez beteta zeuden. Lana beste norbaiti eman zioten. Zopa hozten ari da mahaian.
    Txakur txiki bat gure atzetik etorri zen. Non utzi duzu nire jaka urdina? Hau da ni jaio nintzen etxea.
    Ez zegoen ezer tiraderan. Motorra gelditu dela uste dut. Herriko guztiek ezagutzen dute istorioa.""",
}
SENTENCES = {lang: re.split(r"(?<=[.?!])\s+", text) for lang, text in _TEXTS.items()}
